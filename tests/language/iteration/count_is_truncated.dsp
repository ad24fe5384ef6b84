process = par(i, 2.9, i), par(i, sqrt(4) - 1, 7); // gives 0, 1, 7
