outer = 7;
e = environment { a = 1; inner = environment { b = a + 1; }; f(x) = x * 3; };
process =
    e.a, e.inner.b, e.f(2), // gives 1, 2, 6
    e.outer, e.inner.a;     // gives 7, 1
