lowpass(order, cutoff) = *(order * cutoff);
process = _ : lowpass(1000);
// expect error on line 2
// expect message: 'cutoff'
