// differs: modulation came with 2.83.
process = ["gain" -> hslider("gain", 2, 0, 4, 1) + _]; // gives 103 106
// expect 2 inputs
