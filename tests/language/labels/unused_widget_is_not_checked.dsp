process = (hslider("a", 5, 0, 1, 1) : !), 1; // gives 1
