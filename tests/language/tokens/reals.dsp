kind(1) = 0;
kind(x) = 1;
process =
    1., .5, 1.5,                            // gives 1, 0.5, 1.5
    1e3, 1.e-3, 2e+2, .5e1,                 // gives 1000, 0.001, 200, 5
    1.f, .5f, 1.5f, 1e3f,                   // gives 1, 0.5, 1.5, 1000
    kind(1), kind(1f), kind(1.), kind(1e0); // gives 0, 1, 1, 1
