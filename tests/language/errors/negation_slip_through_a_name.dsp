gain = 0.5;
inverted = -(gain * 2);
process = 1 : *(inverted);
// expect error on line 3
// expect message: 0 - x
