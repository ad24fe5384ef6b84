// differs: modulation came with 2.83.
entry = nentry("[1] x [unit:Hz]", 1, 0, 9, 1);
e = hgroup("g", vgroup("inner", entry), nentry("y", 2, 0, 9, 1)), hgroup("h", entry);
process =
    ["g/x": 7 -> e], // gives 7, 2, 1
    ["x": 7 -> e],   // gives 7, 2, 7
    ["g": 7 -> e];   // gives 7, 7, 1
