process = hslider("a", 0, 0, button("b"), 0.1);
// expect error on line 1
// expect message: compile time
