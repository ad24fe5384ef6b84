// differs: modulation came with 2.83.
e = nentry("a", 1, 0, 9, 1), nentry("b", 2, 0, 9, 1);
process = 10, 100 : ["b": +, "a": + -> e]; // gives 101, 12
