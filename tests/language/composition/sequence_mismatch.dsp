process = _, _ : sin;
// expect error on line 1, column 16
// expect message: 2 outputs
// expect message: 1 input
