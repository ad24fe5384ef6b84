sign = case { (0, y) => y; (x, 0) => 0 - x; (x, y) => x * y; };
process = sign(0, 5), sign(3, 0), sign(2)(4); // gives 5, -3, 8
