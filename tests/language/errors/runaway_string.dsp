process = hslider("a, 0, 0, 1, 1)
    + button("b");
// expect error on line 1, column 19
// expect message: never closed
