n = +(1) ~ _;
process = n, rdtable(8, n, 2), rdtable(8, n', n); // gives 1 2 3, 3 3 3, 1 2 3
