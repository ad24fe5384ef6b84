// A feedback comb: y[n] = x[n] + feedback y[n - length].
// Endless echoes, which raise peaks that stand rate / length Hz apart.
length = hslider("Length [unit:samples]", 100, 1, 2000, 1);
feedback = hslider("Feedback", 0.8, -0.99, 0.99, 0.01);

// One of the samples is the delay of `~` itself.
process = + ~ (@(length - 1) : *(feedback));
