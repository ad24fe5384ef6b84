three = _, _, _;
process =
    (9 : three(1, 2)), // gives 1, 2, 9
    three((1, 2), 3),  // gives 1, 2, 3
    -((7, 2));         // gives 5
