// A state-variable filter at Q 100, swept from 60 Hz to 15 kHz at an audible rate.
import("stdfaust.lib");
process = fi.svf.lp(950 * pow(2, 4 * sin(2 * ma.PI * os.lf_sawpos(211.3))), 100);
