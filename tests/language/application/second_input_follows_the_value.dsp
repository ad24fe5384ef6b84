f = -;
apply(g, x) = g(x);
process =
    (10 : f(2)),          // gives 8
    (10 : apply(-, 2)),   // gives 8
    (10 : (_, _ : -)(2)); // gives -8
