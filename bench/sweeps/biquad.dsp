// A direct-form biquad at Q 40, swept over three octaves 30 times a second.
import("stdfaust.lib");
process = fi.resonlp(1100 * pow(2, 1.5 * sin(2 * ma.PI * os.lf_sawpos(30.37))), 40, 1);
