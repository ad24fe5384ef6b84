chain(0) = _;
chain(n) = mem : chain(n - 1);
process = chain(4.0);
// differs: the reference overflows its stack.
// expect error
// expect message: int(
