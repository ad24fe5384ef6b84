// differs: the reference's C traps.
n = +(1) ~ _;
lowest_int = -2147483647 - 1;
process = 7 % (n - 2), (lowest_int + n - 1) % (n - 2); // gives 0 0 0 1, 0 0 0
