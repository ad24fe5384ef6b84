process = x letrec { 'x = x, x; };
// expect error on line 1
// expect message: output
