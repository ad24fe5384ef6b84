// Schroeder's allpass: a feedback and a feedforward comb on one delay, whose peaks and notches
// cancel. It smears a sound in time and leaves the level of every frequency alone.
length = hslider("Length [unit:samples]", 347, 1, 2000, 1);
gain = hslider("Gain", 0.7, -0.99, 0.99, 0.01);

step(delayed, x) = node@(length - 1), delayed + gain * node
with {
    node = x - gain * delayed;
};

process = step ~ _ : !, _;
