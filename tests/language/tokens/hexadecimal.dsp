process = 0x10;
// expect error on line 1
// expect message: decimal
