/* A block comment /* does not nest, */
process = 1 /* and // hides a line comment */ + 2; // gives 3
// A line comment hides /* too.
