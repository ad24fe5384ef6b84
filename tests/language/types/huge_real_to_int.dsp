// differs: undefined in the reference's C.
process(x) = int(x * 1e30) * 0.5 : abs : <(2e9); // gives 1 1 1
