f(_) = 1;
f(!) = 2;
f(sin) = 3;
f(+) = 4;
f(x) = 5;
process = f(_), f(!), f(sin), f(+), f(cos), f(7); // gives 1, 2, 3, 4, 5, 5
