first(a, b) = a;
process = first(1, missing);
// expect error on line 2, column 20
// expect message: missing
