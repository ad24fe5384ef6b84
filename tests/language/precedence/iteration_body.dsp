process = par(i, 2, i, 7), hgroup("g", 1, 2 : +); // gives 0, 7, 1, 7, 3
