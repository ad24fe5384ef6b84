// differs: the reference refuses a part that may lie outside 0..255; here it is clamped.
process = int(_ * 1000), 0 : soundfile("sound", 1);
// expect 1 inputs
