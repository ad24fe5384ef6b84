f(back, x) = back + x, back;
swap(a, b) = b + 1, a;
process =
    (1 : f ~ *(2)),   // gives 1 3 7 15, 0 2 6 14
    swap ~ (_, _),    // gives 1 1 2 2 3, 0 1 1 2 2
    (7 : (_, _) ~ _), // gives 0 0, 7 7
    (_ ~ 5),          // gives 5 5
    (3 : _ ~ !);      // gives 3 3
