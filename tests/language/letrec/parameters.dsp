process = x letrec { 'x(a) = a; };
// expect error on line 1
