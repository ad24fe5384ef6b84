// differs: round came with 2.83.
process(x) = round(x / 2), round(0 - x / 2); // gives 1 1 2 2, -1 -1 -2 -2
