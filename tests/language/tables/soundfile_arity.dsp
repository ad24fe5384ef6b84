s = soundfile("sound", 3);
process = inputs(s), outputs(s); // gives 2, 5
