// Feedback through delays that a slider can shorten to nothing.
length = hslider("length", 300, 0, 1000, 1);
comb(extra) = + ~ (@(length + extra) : *(0.7));
damped = + ~ (@(length) : *(0.4) : + ~ *(0.5));
process = _ <: comb(0), (comb(1) : comb(6)), damped, @(length);
