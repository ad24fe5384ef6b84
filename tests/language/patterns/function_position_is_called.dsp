pair(a, b) = a, b;
second(pair(a, b)) = b;
process = second((1, 2)); // gives 2
