process = rdtable(4, button("b"), 0);
// expect error on line 1
// expect message: control
