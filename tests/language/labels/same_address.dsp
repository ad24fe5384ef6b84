process = hslider("a", 0, 0, 1, 1),
    hslider("a", 1, 0, 1, 1);
// expect error on line 2
// expect message: /a
