noise = (*(1103515245) : +(12345)) ~ _;
random = ffunction(int rand(), <stdlib.h>, "");
zero(0) = 1;
zero(x) = 0;
process = zero(random - random), zero(random - noise); // gives 1, 0
