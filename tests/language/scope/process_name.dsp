// flags: -pn other
process = 1;
other = 2; // gives 2
