process = *2;
// expect error on line 1
// expect message: *(2)
