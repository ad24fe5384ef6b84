n = +(1) ~ _;
process(x) =
    -7 % 3, 7 % -3,                   // gives -1, 1
    (0 - n) % 3,                      // gives -1 -2 0
    (x + 0.5) % 2,                    // gives 1.5 0.5
    fmod(-7.5, 2), remainder(7.5, 2); // gives -1.5, -0.5
