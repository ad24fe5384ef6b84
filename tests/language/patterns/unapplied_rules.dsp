// The missing argument is an input, which matches only a variable.
f(0) = 100;
f(x) = x * 2;
process = 0 : f; // gives 0
