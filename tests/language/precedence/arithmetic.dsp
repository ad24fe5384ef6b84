process =
    1 + 2 * 3,   // gives 7
    10 - 3 - 2,  // gives 5
    16 / 4 / 2,  // gives 2
    2 * 3 ^ 2,   // gives 18
    2 ^ 3 ^ 2,   // gives 64
    1 + 2 << 3,  // gives 17
    2 * 3 % 4,   // gives 2
    4 | 1 + 1,   // gives 6
    1 + 3 xor 1, // gives 3
    1 + 6 & 3,   // gives 3
    8 >> 1 * 2,  // gives 8
    1 == 1 & 0,  // gives 0
    0 == 1 & 0,  // gives 1
    1 + 1 < 3,   // gives 1
    3 > 2 > 1;   // gives 0
