// differs: the reference lets the clock of a long delay line run on
on(x) = (x <= 21) | (x > 23);
process(x) = control((+(1) ~ _) @ 19, on(x));
// expect out 0: 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 2 2 2 3 4 5
