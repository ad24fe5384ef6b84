// The bounds hold although regrouping hides the squares, and holding adds a feedback loop.
a = hslider("a", 1, -2, 2, 1);
b = hslider("b", 1, -2, 2, 1);
process(x) =
    x @ (4 / (1 + a ^ 2 * b ^ 2)),         // gives 0 0 1 2 3
    x @ control(int(x) & 3, x < 3);        // gives 0 0 1 2 3
// differs: the reference finds no bound
