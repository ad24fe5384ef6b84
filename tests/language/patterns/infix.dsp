right(a + b) = b;
right(x) = -1;
process = right(_ + 2), right(+(4)), right(1 + 2), right(_ * 2); // gives 2, 4, -1, -1
