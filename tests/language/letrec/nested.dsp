process(input) = y letrec { 'y = y + (x letrec { 'x = x + input; }); }; // gives 1 4 10 20
