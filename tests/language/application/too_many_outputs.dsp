process = max((1, 2, 3));
// expect error on line 1
// expect message: 2 inputs
