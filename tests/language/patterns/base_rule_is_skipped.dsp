chain(0) = _;
chain(n) = mem : chain(n - 2);
process = chain(5);
// differs: the reference overflows its stack.
// expect error on line 3
// expect message: never ends
