f(0) = 10;
between = 1;
f(1) = 11;
f(n) = n;
f(2) = 12;
process = f(0), f(1), f(2), f(3 - 3); // gives 10, 11, 2, 10
