x = 3;
process =
    -2, - 2, +2, + 2.5, // gives -2, -2, 2, 2.5
    -x,                 // gives -3
    -x ^ 2,             // gives 9
    -2 ^ 2,             // gives 4
    5 -3,               // gives 2
    5 - -3,             // gives 8
    2 * -x;             // gives -6
