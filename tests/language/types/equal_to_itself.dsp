// differs: this folds since 2.83.
s = hslider("s", 1, 1, 2, 1);
process = par(i, s == s, 7); // gives 7
