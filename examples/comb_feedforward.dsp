// A feedforward comb: y[n] = x[n] + gain x[n - length].
// One echo, which cuts notches that stand rate / length Hz apart.
length = hslider("Length [unit:samples]", 100, 1, 2000, 1);
gain = hslider("Gain", 0.9, -1, 1, 0.01);

process(x) = x + gain * x@length;
