process =
    par(i, 3, i * i),                     // gives 0, 1, 4
    (1 : seq(i, 3, *(10) : +(i))),        // gives 1012
    sum(i, 4, i),                         // gives 6
    prod(i, 4, i + 1),                    // gives 24
    par(i, 2, par(j, i + 1, 10 * i + j)); // gives 0, 10, 11
