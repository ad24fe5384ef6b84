a = +(1) ~ _;
b = +(2) ~ _;
process = control(control(a, b % 3), checkbox("c")), control(control(b, a % 5), checkbox("e"));
// expect error on line 3
// differs: the reference picks an order
// expect message: needs it in turn
