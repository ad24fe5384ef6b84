t = (+(1) ~ _) - 1;
process =
    rdtable(4.9, t * 10, t),      // gives 0 10 20 30 30 30
    rdtable(4, t * 10, 2 - t),    // gives 20 10 0 0 0
    rdtable(4, t * 0.5, t * 0.6); // gives 0 0 0.5 0.5 1
