process = -(10); // gives -9 -8 -7
// expect 1 inputs
