// Only an integer above 0 turns negative when the largest integer is added.
is_int(x) = x + 2147483647 < 0;
n = +(1) ~ _;
process(x) =
    is_int(n), is_int(x), is_int(hslider("s", 1, 1, 2, 1)), // gives 1, 0, 0
    is_int(n + n), is_int(n * 3), is_int(3 - n), is_int(n + 0.5), // gives 1, 1, 1, 0
    is_int(min(n, 5)), is_int(max(n, 5)), is_int(abs(n)),   // gives 1, 1, 1
    is_int(prefix(1, n)), is_int(select2(x > 1, n, 2)),     // gives 1, 1
    is_int(select2(x > 1, n, 2.5)),                         // gives 0
    is_int(floor(n)), is_int(ceil(n)), is_int(rint(n)), is_int(float(n)), // gives 0, 0, 0, 0
    is_int(int(x)), is_int(x > 0), is_int(x & 1), is_int(n % 5), // gives 1, 1, 1, 1
    is_int(4 / n),                                          // gives 0
    is_int(+(1.0) ~ _);                                     // gives 0
