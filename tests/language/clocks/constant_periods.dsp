// differs: the reference has no clock domains.
// Periods below, at and above the widths of vectors, and one that a control stops.
every(n) = n, _ : downsampling(+ ~ *(0.5));
process(x) = par(i, 4, (x : every(4 + i * i * 3))), control((x : every(5)), x > 0);
// gives 1 1 1 1 5.5, 1 1 1 1 1 1 1 8.5, 1 1, 1 1, 1 1 1 1 1 6.5
