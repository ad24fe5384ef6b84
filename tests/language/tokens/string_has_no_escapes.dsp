declare path "a\";
process = 1; // gives 1
// differs: the reference copies the backslash into its C and JSON, and breaks both.
// expect metadata: path = a\
