kind(1) = 1;
kind(8) = 1;
kind(x) = 0;
n = +(1) ~ _;
process =
    2 ^ 3, kind(2 ^ 3), // gives 8, 1
    2 ^ 0, kind(2 ^ 0), // gives 1, 0
    2 ^ -1, 4 ^ 0.5,    // gives 0.5, 2
    n ^ 2, 2 ^ n,       // gives 1 4 9, 2 4 8
    n ^ -1;             // gives 1 0.5
