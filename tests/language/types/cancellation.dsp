zero(0) = 1;
zero(x) = 0;
s = hslider("s", 1, 1, 2, 1);
process = zero(s - s), par(i, s / s, 7); // gives 1, 7
