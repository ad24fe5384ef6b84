process = x letrec { 'x = next; where next = x + step; step = 2; }; // gives 2 4 6
