f(a, b) = b, a;
process = f(1 <: _, 3), f(1 : +(1), (4 with { k = 0; })); // gives 3, 1, 4, 2
