process = x letrec { 'x = x + 1; }; // gives 1 2 3 4
