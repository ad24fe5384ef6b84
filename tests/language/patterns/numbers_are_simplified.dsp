f(0) = 1;
f(3) = 2;
f(x) = 9;
slider = hslider("s", 1, 0, 2, 1);
process =
    f(slider * 0), f(slider),              // gives 1, 9
    f(6 / 2), f((1, 2 :> _)), f(int(3.5)), // gives 2, 2, 2
    f(0.0), f(3.0);                        // gives 9, 9
