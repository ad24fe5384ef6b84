process(x) = enable(x, ((x < 3) | (x > 5)) * 2); // gives 2 4 4 4 4 12 14
