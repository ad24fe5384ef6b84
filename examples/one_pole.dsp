// A one-pole lowpass: each sample, the output moves a share of the way towards the input.
// The pole exp(-2 pi f / rate) decays as an analog RC filter with the cutoff f does.
import("stdfaust.lib");

cutoff = hslider("Cutoff [unit:Hz] [scale:log]", 1000, 20, 10000, 1);
pole = exp(-2 * ma.PI * cutoff / ma.SR);

process = *(1 - pole) : + ~ *(pole);
