a = 2;
process = 1 < a > 0; // gives 1
