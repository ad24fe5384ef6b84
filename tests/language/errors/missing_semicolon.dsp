gain = 0.5
process = *(gain);
// expect error on line 1, column 11
// expect message: ;
