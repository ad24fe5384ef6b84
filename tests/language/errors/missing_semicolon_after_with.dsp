f = a with { a = 1; }
process = f;
// expect error on line 1, column 22
// expect message: ;
