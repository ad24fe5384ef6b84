process = *(0.5));
// expect error on line 1, column 17
// expect message: closes nothing
