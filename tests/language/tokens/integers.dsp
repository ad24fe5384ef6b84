process =
    010,                     // gives 10
    0,                       // gives 0
    2147483647 - 2147483646; // gives 1
