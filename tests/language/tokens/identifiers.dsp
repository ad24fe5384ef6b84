__a1_b = 1;
a::b = 2;
::a = 3;
Z_ = 4;
process = __a1_b, a::b, ::a, Z_; // gives 1, 2, 3, 4
