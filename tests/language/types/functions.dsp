process(x) =
    sqrt(x), exp(x), log(x), log10(x),       // gives 1 1.4142136, 2.7182818, 0 0.69314718, 0 0.30103
    sin(x), cos(x), tan(x),                  // gives 0.84147098, 0.54030231, 1.5574077
    asin(x / 16), acos(x / 16), atan(x),     // gives 0.062540762, 1.5082556, 0.78539816
    atan2(x, -1), pow(x, 1.5),               // gives 2.3561945, 1 2.8284271
    floor(x / -2), ceil(x / 2), rint(x / 2), // gives -1 -1 -2, 1 1 2, 0 1 2 2 2 3
    abs(2 - x), min(x, 2), max(x, 2);        // gives 1 0 1, 1 2 2, 2 2 3
