// differs: the reference has no clock domains.
process = (+(1) ~ _), _ : ondemand(+ ~ _);
// expect error on line 2, column 27
// expect message: has no upper bound
// expect message: bound it, as in min(count, 16)
