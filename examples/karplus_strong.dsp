// The Karplus-Strong string: a burst of noise goes round a loop one period long, and loses a
// little treble on each trip. With `freq`, `gain` and `gate`, it can be played over MIDI.
declare options "[midi:on][nvoices:8]";
import("stdfaust.lib");

freq = hslider("freq [unit:Hz] [scale:log]", 220, 50, 4000, 0.01);
gain = hslider("gain", 0.8, 0, 1, 0.01);
gate = button("gate");
sustain = hslider("Sustain [unit:s]", 4, 0.1, 10, 0.1);

// Quiet enough for eight strings at once.
pluck = no.noise * en.ar(0.001, 1 / freq, gate) * gain / 4 : fi.lowpass(1, 3000);

// The mean of two samples is half a sample late, and `~` one more: the delay makes up the rest.
travel = de.fdelay4(4096, ma.SR / freq - 1.5);
lose(x) = (x + x') / 2 * 0.001 ^ (1 / (sustain * freq));

process = pluck : + ~ (travel : lose) : fi.dcblocker;
