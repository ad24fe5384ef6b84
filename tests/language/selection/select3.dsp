process(x) =
    select3(0, 1, 2, 3), select3(1, 1, 2, 3), select3(-1, 1, 2, 3), // gives 1, 2, 3
    select3(x / 2 - 1, 1, 2, 3); // gives 3 1 3 2 3 3
