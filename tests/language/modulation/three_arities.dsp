// differs: modulation came with 2.83.
e = hslider("a", 2, 0, 4, 1);
process =
    ["a": 7 -> e],       // gives 7
    ["a": *(10) -> e],   // gives 20
    (5 : ["a": - -> e]); // gives -3
