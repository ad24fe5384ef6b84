process = a with { a = 1 };
// expect error on line 1, column 25
// expect message: ;
