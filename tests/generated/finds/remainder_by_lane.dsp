// Integer % in a bank of counters, with a constant divisor that differs from lane to lane.
process = seq(i, 8, (+ <: @((+(1) ~ %(17 + 15 * i)) & 31), *(-0.5)) ~ *(0.5) : mem, _ :> _) : atan;
