f(a, b, c) = a * 100 + b * 10 + c;
g(a) = a - _;
process =
    (1, 2, 3 : f), // gives 123
    (2, 3 : f(1)), // gives 123
    (3 : f(1)(2)), // gives 123
    (5, 2 : g);    // gives 3
