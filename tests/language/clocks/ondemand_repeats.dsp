// differs: the reference has no clock domains.
// A clock that can pass 1 is a count. Every step sees the same input.
time = (+(1) ~ _) - 1;
process = time % 3, _ : ondemand(+ ~ _);
// expect out 0: 0 2 8 8 13 25 25 33
