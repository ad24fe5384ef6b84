n = +(1) ~ _;
process(x) = control(n * 2, (x < 3) | (x > 5)), n; // gives 2 4 4 4 4 12, 1 2 3 4 5 6
