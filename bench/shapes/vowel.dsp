// Five resonators whose frequencies glide between two vowels.
import("stdfaust.lib");
mix = hslider("vowel", 0.3, 0, 1, 0.01) : si.smoo;
between(a, b, i) = ba.take(i + 1, a) * (1 - mix) + ba.take(i + 1, b) * mix;
formant(i) = fi.resonbp(between((700, 1100, 2600, 3300, 4000), (300, 2200, 2900, 3500, 4400), i), 9, 0.1 / (i + 1));
process = _ <: sum(i, 5, formant(i));
