// A linear ladder close to oscillation, swept over most of its range 50 times a second.
import("stdfaust.lib");
process = ve.moogLadder(0.55 + 0.3 * sin(2 * ma.PI * os.lf_sawpos(50.21)), 24);
