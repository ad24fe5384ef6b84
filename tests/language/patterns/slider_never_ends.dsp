chain(0) = _;
chain(n) = mem : chain(n - 1);
process = chain(hslider("stages", 2, 0, 4, 1));
// differs: the reference overflows its stack.
// expect error
// expect message: control
