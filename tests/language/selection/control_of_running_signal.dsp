// Only what is computed for the condition alone holds: not a k-rate value, nor one needed elsewhere.
process(x) =
    enable(hslider("k", 5, 0, 9, 1), checkbox("off")), // gives 0 0 0
    control(hslider("j", 7, 0, 9, 1), x < 2),          // gives 7 7 7
    control(x * 2, x < 2),                             // gives 2 4 6
    x * 2 + 1;                                         // gives 3 5 7
