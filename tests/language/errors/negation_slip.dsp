process(x) = 1 : +(-(x));
// expect error on line 1
// expect message: 0 - 
