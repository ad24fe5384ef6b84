process = x, y letrec { 'x = y + 1; 'y = x * 10; }; // gives 1 1 11 11 111, 0 10 10 110 110
