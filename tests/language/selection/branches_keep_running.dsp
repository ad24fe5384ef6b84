process(x) = select2(x > 3, 0, +(1) ~ _), select2(x > 3, 0, x'); // gives 0 0 0 4 5, 0 0 0 3 4
