a = a + 1;
process = a;
// expect error on line 1
// expect message: itself
// expect message: ~
