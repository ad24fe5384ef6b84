// differs: the reference has no clock domains.
// Time inside a domain is its own: the sum and the delay advance only when the clock fires.
time = (+(1) ~ _) - 1;
clock = time % 3 == 1;
process = _ <: (clock, _ : ondemand(+ ~ _)), (clock, _ : ondemand(mem));
// expect out 0: 0 2 2 2 7 7 7 15
// expect out 1: 0 0 0 0 2 2 2 5
