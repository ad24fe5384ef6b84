// differs: the reference refuses an amount that may be negative; here it counts as 0.
process(x) = x @ hslider("s", -2, -2, 2, 1); // gives 1 2 3
