// differs: 2.54.9 folds this to 1.
process = 7.5 % 2; // gives 1.5
