// differs: an error since 2.83.
process = hslider("a", 0, 0, 1, 1) : hbargraph("a", 0, 1);
// expect error on line 2
