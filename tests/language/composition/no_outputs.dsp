process = !;
// expect error on line 1
// expect message: output
