process = button("100%dry");
// expect error on line 1
// expect message: dry
