t = (+(1) ~ _) - 1;
table(x, at) = rwtable(4, -1.0, t & 3, x / 2, at);
process(x) =
    table(x, t & 3),          // gives 0.5 1 1.5 2 2.5
    table(x, 2),              // gives -1 -1 1.5 1.5 1.5 1.5 3.5
    rwtable(2, 0.0, t, x, 1); // gives 0 2 3 4
