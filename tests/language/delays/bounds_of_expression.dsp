// differs: 2.54.9 crashes.
process = highest(hslider("s", 2, -1, 5, 1) * 2); // gives 10
