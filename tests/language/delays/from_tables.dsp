// A delay can be sized through a table of a table, while their filler also runs in the audio loop.
step = (+(1) ~ _) - 1;
squares = rdtable(4, step * step, step);
length = rdtable(3, squares + 1, int(hslider("choice", 1, 0, 2, 1)));
process = _ <: @(length), @(length'), !, step;
// expect out 0: 0 0 1 2 3 4 5 6
// expect out 1: 1 0 1 2 3 4 5 6
// expect out 2: 0 1 2 3 4 5 6 7
