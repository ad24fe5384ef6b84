// differs: the reference has no clock domains.
// A quotient that is whole stays whole, on whichever side of a domain it is rounded.
n = ((+(1) ~ _) - 1) * 41;
gate = n >= 0;
process = (gate, n : ondemand(/(41)) : int), (gate, (n + 41) / 41 : ondemand(int));
// gives 0 1 2 3 4 5 6 7, 1 2 3 4 5 6 7 8
