// differs: the reference has no clock domains.
// A control stops its own domain, though another has the same clock and inputs.
process(x) = control((x > 0 : ondemand(+(1) ~ _)), x > 2), (x > 0 : ondemand(+(2) ~ _));
// gives 0 0 1 2, 2 4 6 8
