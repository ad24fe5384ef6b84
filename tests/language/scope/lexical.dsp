k = 1;
f(x) = x + k;
process = (f(10) with { k = 2; }), (k with { k = 3; }), k; // gives 11, 3, 1
