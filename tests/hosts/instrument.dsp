// A plucked string that is at rest until its gate opens.
declare name "instrument";
declare nvoices "8";
import("stdfaust.lib");

freq = nentry("freq", 220, 50, 2000, 0.01);
gain = nentry("gain", 0.5, 0, 1, 0.01);
gate = button("gate");

age = (+(1) : *(gate) : min(64)) ~ _ : int;
pluck = rdtable(65, sin(ba.time * ma.PI / 32), age) * gain;
string = + ~ (de.fdelay(1024, ma.SR / freq - 1) : fi.lowpass(1, 5000) : *(0.99));

process = pluck : string : *(en.asr(0.001, 0.5, 0.05, gate));
