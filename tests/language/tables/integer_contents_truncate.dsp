process(x) = rwtable(4, 0, 0, x / 2, 0); // gives 0 1 1 2
// expect warning on line 1
// expect message: 0.0
