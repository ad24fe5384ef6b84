t = (+(1) ~ _) - 1;
process = rdtable(8, (waveform{3, 4, 5} : !, _), t); // gives 3 4 5 3 4
