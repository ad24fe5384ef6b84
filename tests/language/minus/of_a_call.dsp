// This applies (0, f : -) to 0, so the rule for 0 is never tried.
f(0) = 100;
f(n) = n + 1;
process = -f(0); // gives -1
