process = button("a[k:1]"), button("a[k:2]");
// expect error on line 1
