// A counter never falls below 0, so an envelope made from it bounds a delay.
t = +(1) ~ _;
process(x) =
    x @ max(0, 4 - t),          // gives 0 0 2 4 5 6
    x @ (4 / (1 + t));          // gives 0 1 2 4 5 6
