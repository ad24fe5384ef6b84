process = sin(cos(1) + 2;
// expect error on line 1
// expect message: )
