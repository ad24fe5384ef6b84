// A `case` is never an ordinary function, so its argument is not reduced to a number.
is_sequence((a : b)) = 1;
is_sequence(a) = 0;
process = case { (a) => is_sequence(a); }(1 : +(1)), \(a).(is_sequence(a))(1 : +(1)); // gives 1, 0
