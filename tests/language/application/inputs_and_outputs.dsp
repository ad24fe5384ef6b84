f(a, b) = a, b, _;
process = inputs(f), outputs(f), par(i, outputs(f(1)), i); // gives 3, 3, 0, 1, 2
