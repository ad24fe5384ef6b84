process = waveform{};
// expect error on line 1
