n = +(1) ~ _;
process(x) = x @ n;
// expect error on line 2
// expect message: min(
