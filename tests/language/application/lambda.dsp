twice(f) = f : f;
process =
    \(a, b).(a - b)(5, 2),     // gives 3
    (5, 2 : \(a, b).(b, a)),   // gives 2, 5
    (3 : twice(\(x).(x * x))), // gives 81
    \(x).(\(x).(x))(1)(2);     // gives 2
