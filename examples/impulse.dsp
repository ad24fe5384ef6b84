// The unit impulse: 1, 0, 0, 0 ... Every delay starts at zero, so the constant 1, one sample
// late, is 0, 1, 1, 1 ... and the difference of the two is the impulse.
process = 1 - 1';
