process(x) =
    x * 2 @ 3, // gives 0 0 0 8 10
    x @ 1',    // gives 1 1 2 3
    x @ 2 ^ 2, // gives 0 0 1 4 9
    x @ 1 @ 1, // gives 0 0 1 2
    x'',       // gives 0 0 1 2
    e.a',      // gives 0 5 5
    f(x)'      // gives 0 2 3
with { e = environment { a = 5; }; f = +(1); };
