process(x) =
    (x + 0.9) & 1,              // gives 1 0 1
    (x + 0.9) | 4,              // gives 5 6 7
    x xor 1,                    // gives 0 3 2
    1 << x,                     // gives 2 4 8
    -16 >> x,                   // gives -8 -4 -2
    int(0.5 - x), int(x + 0.5), // gives 0 -1 -2, 1 2 3
    int(-1.9), 6.9 & 3.9;       // gives -1, 2
