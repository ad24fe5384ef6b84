gain = 100;
process =
    (3 : component("parts/gain.dsp")),            // gives 6
    (3 : component("parts/gain.dsp")[gain = 5;]); // gives 15
