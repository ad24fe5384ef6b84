down(n) = select2(n > 0, 0, down(n - 1));
process = down(3);
// differs: the reference overflows its stack.
// expect error on line 2
// expect message: select2
