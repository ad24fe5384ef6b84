is_int(x) = x + 2147483647 < 0;
process = +(1) ~ _ : hbargraph("b", 0, 1) <: _, is_int; // gives 1 2 3, 0
