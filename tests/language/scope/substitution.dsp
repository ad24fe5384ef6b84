e = environment { a = 1; b = a * 10; };
f = g with { k = 1; g(x) = x + k; };
process =
    e[a = 5;].b, e.b,   // gives 50, 10
    e[a = n;].b,        // gives 70
    e[a = 2; b = 3;].b, // gives 3
    f[k = 100;](1)      // gives 101
with { n = 7; };
