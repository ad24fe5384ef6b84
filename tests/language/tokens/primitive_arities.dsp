count(f) = inputs(f) * 10 + outputs(f);
process =
    count(!),                                // gives 10
    count((_, mem, int, float, abs, floor, ceil, rint, sqrt, exp, log, log10)), // gives 132
    count((sin, cos, tan, asin, acos, atan, lowest, highest)), // gives 88
    count((+, -, *, /, %, ^, @, &, |, xor, <<, >>, <, <=, >, >=, ==, !=)), // gives 378
    count((pow, min, max, fmod, remainder, atan2, prefix, attach, enable, control)), // gives 210
    count((select2, rdtable, assertbounds)), // gives 93
    count(select3), count(rwtable);          // gives 41, 51
