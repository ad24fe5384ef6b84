process = waveform{1 + 1};
// expect error on line 1
// expect message: numbers
