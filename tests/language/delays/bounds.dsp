s = hslider("s", 2, -1, 5, 1);
process = lowest(s), highest(s), highest(button("b")), lowest(_); // gives -1, 5, 1, -1
