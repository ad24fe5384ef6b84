f(x) = x * x;
process =
    f(_),    // gives 101 204
    (_ : f); // gives 40401 40804
// expect 3 inputs
