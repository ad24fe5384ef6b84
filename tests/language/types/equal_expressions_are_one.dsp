random = ffunction(int rand(), <stdlib.h>, "");
process = (random : float), (random : float) : ==; // gives 1 1 1 1 1 1 1 1
