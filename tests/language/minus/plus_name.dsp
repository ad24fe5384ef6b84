x = 1;
process = +x;
// expect error on line 2
// expect message: +(x)
