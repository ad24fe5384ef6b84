process = 1, 2 +> _; // gives 3
