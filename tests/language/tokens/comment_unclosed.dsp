process = 1; // gives 1
// expect warning on line 4
// expect message: never closed
/* This runs to the end of the file.
