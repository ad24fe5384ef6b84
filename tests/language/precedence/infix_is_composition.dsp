process =
    (1, 2) + (3 : !), // gives 3
    (5 : !) - (9, 2), // gives 7
    _ * _;            // gives 101 204
