n = +(1) ~ _;
process(x) =
    x @ 0,                              // gives 1 2 3
    x @ 2.9,                            // gives 0 0 1 2
    x @ hslider("s", 1.5, 0, 100, 0.5), // gives 0 1 2
    x @ (1 - button("b")),              // gives 0 1 2
    x @ max(0, min(3, n - 3)),          // gives 1 2 3 3 3 3 4 5
    x @ (n & 1),                        // gives 0 2 2 4 4
    x @ (hslider("t", 2, 0, 3, 1) : hbargraph("shown", 0, 1)); // gives 0 0 1 2
