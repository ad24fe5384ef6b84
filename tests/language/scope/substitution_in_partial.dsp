// The innermost scope of a partly applied function holds its last argument, and nothing else.
f(a, b, c) = a + 10 * b;
g(a, b) = sibling + 10 * k;
sibling = k;
k = 5;
process = f(1, 2)[a = 3;](0), f(1, 2)[b = 3;](0), f(1, 2).a, g(0)[k = 2;](0); // gives 23, 31, 1, 25
