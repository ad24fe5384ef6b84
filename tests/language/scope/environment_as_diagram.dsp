process = environment { a = 1; };
// expect error on line 1
// expect message: no outputs
