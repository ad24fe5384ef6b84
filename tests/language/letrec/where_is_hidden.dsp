process = step letrec { 'x = x + step; where step = 2; };
// expect error on line 1, column 11
