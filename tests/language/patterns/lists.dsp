rest((a, b)) = b;
count((a, b)) = 1 + count(b);
count(a) = 1;
process =
    rest((1, 2, 3)),                              // gives 2, 3
    rest(((1, 2), 3)),                            // gives 3
    count((1, 2, 3, 4)), count(((1, 2), (3, 4))); // gives 4, 3
