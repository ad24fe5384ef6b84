process = 1 : +;
// expect error on line 1
// expect message: 1 output
// expect message: 2 inputs
