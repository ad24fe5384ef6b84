// A pattern sees the chosen branch as it was written, although the signal would be a real.
f(0) = 10;
f(0.0) = 20;
f(n) = 30;
process = f(select2(0, 0, 2.0)), f(select2(1, 2, 0.0)); // gives 10, 20
