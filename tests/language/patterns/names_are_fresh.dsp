k = 5;
f(k) = k;
process = f(6); // gives 6
