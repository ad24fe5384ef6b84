// differs: the reference has no clock domains.
// Equal circuits in different domains have different state.
counter = +(1) ~ _;
process = counter, (2 : upsampling(counter)), (2 : downsampling(counter));
// expect out 0: 1 2 3 4 5 6 7 8
// expect out 1: 2 4 6 8 10 12 14 16
// expect out 2: 1 1 2 2 3 3 4 4
