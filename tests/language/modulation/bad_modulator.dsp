// differs: modulation came with 2.83.
process = ["a": (1, 2) -> button("a")];
// expect error on line 2
// expect message: output
