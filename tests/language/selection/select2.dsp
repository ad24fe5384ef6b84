process(x) =
    select2(0.5, 1, 2), select2(-1, 1, 2), // gives 1, 2
    select2(x / 2 - 1.5, 1, 2);            // gives 2 1 1 1 2
