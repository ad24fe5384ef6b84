process = route(1, 1, 1, button("b"));
// expect error on line 1
// expect message: compile time
