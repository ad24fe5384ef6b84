// A state-variable filter at Q 60 whose cutoff is new at every sample.
import("stdfaust.lib");
process = fi.svf.bp(2000 * pow(2, 2.5 * no.noise), 60);
