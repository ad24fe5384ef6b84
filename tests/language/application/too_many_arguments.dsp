process = sin(1, 2);
// expect error on line 1
// expect message: 1 input
