// differs: undefined in the reference's C.
process(x) = 1 << (x + 31), 1 << 33, 256 >> (x + 32); // gives 1 2 4, 2, 128 64 32
