process = prefix(_, 1);
// expect error on line 1
// expect message: prefix
