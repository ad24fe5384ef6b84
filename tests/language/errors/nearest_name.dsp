cutoff = 1000;
process = cutof;
// expect error on line 2, column 11
// expect message: cutoff
