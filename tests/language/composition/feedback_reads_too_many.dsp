process = + ~ +;
// expect error on line 1
// expect message: 2 inputs
