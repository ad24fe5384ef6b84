process = par(i, -3, 7); // gives 7
