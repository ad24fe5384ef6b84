process = button("éèà") + missing;
// expect error on line 1, column 27
