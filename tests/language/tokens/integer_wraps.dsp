process = 4294967297; // gives 1
// expect warning on line 1
