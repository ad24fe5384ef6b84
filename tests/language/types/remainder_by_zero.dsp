process = _ % 0;
// expect error on line 1
// expect message: zero
