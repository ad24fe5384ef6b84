// The simplest filter: y[n] = (x[n] + b x[n-1]) / 2.
// With b = 1 it removes half the sample rate, and with b = -1 it removes 0 Hz.
b = hslider("b", 1, -1, 1, 0.01);

process(x) = (x + b * x') / 2;
