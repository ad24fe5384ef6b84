process = a with {
    a = 1;
// expect error
// expect message: }
