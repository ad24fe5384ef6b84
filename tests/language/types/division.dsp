kind(3) = 1;
kind(x) = 0;
n = +(1) ~ _;
process = 7 / 2, n / 2, kind(6 / 2), kind(6.0 / 2); // gives 3.5, 0.5 1 1.5, 1, 0
