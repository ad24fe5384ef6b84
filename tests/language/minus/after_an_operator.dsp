process = * -1; // gives 100 203
// expect 2 inputs
