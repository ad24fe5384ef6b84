// The two counters are one signal, which runs while either condition holds.
counter(on) = control(\(y, x).(x + y) ~ _, nentry("on %on", on, 0, 1, 1));
process = (>(-1) <: counter(1) + counter(0)) ~ _;
// expect out 0: 2 4 6 8
