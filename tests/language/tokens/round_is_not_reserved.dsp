round(x) = x + 100;
process = round(1); // gives 101
