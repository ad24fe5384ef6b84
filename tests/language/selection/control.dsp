on(x) = (x < 3) | (x > 5);
process(x) =
    control(x * 2, on(x)),       // gives 2 4 4 4 4 12 14
    control(+(10) ~ _, on(x)),   // gives 10 20 20 20 20 30 40
    control(x * 3, on(x) * 0.5), // gives 3 6 6 6 6 18
    control(x, 0);               // gives 0 0
