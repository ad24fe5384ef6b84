process = x, x letrec { 'x = x + _; }; // gives 1 3 6, 101 203 306
// expect 2 inputs
