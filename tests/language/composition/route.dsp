n = 2;
process =
    (1, 2 : route(n, n, 1, 2, 2, 1)),                 // gives 2, 1
    (1, 2 : route(2, 3, (1, 1), (2, 1), (1, 3))),     // gives 3, 0, 1
    (1, 2 : route(2, 1, 0, 1, 3, 1, 1, 2, 2, 1)),     // gives 2
    (1, 2, 3 : route(3, 3, par(i, 3, i + 1, 3 - i))); // gives 3, 2, 1
