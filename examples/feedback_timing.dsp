// Feedback costs a sample: `~` hands back the output of the sample before. A loop around a delay
// of 4 therefore repeats every 5 samples, and a loop that is to repeat every 4 needs a delay of 3.
impulse = 1 - 1';
loop(delay) = + ~ @(delay);

process = impulse <: loop(4), loop(4 - 1);
