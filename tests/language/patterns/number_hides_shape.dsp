// If a rule that is still in the running has a number for an argument, a constant there matches no
// composition. A variable still gets it as written.
f((a : b)) = 1;
f(2) = 9;
f(a) = 0;
g(0, 0) = 9;
g(n, (a : b)) = 1;
g(n, a) = 0;
process = f(1 : +(1)), f(1 : +(2)), g(0, (1 : +(1))), g(1, (1 : +(1))); // gives 9, 0, 0, 1
