// differs: the reference takes only a small e.
process = 1E3; // gives 1000
