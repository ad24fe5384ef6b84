// differs: modulation came with 2.83.
process = ["x/g": 7 -> hgroup("g", nentry("x", 1, 0, 9, 1))]; // gives 1
// expect warning on line 2
