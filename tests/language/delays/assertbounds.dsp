// differs: 2.54.9 crashes.
n = +(1) ~ _;
process(x) = x @ assertbounds(0, 100, n > 2), highest(assertbounds(0, 7, n)); // gives 1 2 2 3, 7
