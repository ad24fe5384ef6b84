process = button("gate);
// expect error on line 1, column 18
// expect message: never closed
