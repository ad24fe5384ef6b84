process = acos(2);
// expect error on line 1
// expect message: acos
