f(x) = x;
process = f(a with { a = 1; });
// expect error on line 2
// expect message: parentheses
