// differs: the reference lets the clock of a long delay line run on
process(x) = control((+(1) ~ _) @ (5 + 100 * (x > 50)), x != 7); // gives 0 0 0 0 0 1 1 2
