a = 1;
process = 1<a>2;
// expect error on line 2
// expect message: header
