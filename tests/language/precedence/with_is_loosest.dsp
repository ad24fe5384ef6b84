a = 1;
f = a, a : + with { a = 10; };
g = a + b with { a = 2; } with { b = 30; };
h = x + k letrec { 'x = x + k; } with { k = 2; };
process = f, g, h; // gives 20, 32, 4 6 8
