f(a) = a :> _;
adder(a) = \(b).(a + b);
scale(a) = *(a);
process =
    f((1, 2, 3)), // gives 6
    adder(1, 2),  // gives 3
    scale(4, 5);  // gives 20
