a = 1 +* 2 3;
b = 2;
c = (1, ;
process = b b;
// expect error on line 1
// expect error on line 3
// expect error on line 4
