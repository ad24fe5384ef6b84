// A harp that plays itself: six strings, plucked in turn through four chords, in a hall.
import("stdfaust.lib");

tempo = hslider("[0] Tempo [unit:bpm]", 100, 40, 200, 1);
sustain = hslider("[1] Sustain [unit:s]", 3, 0.2, 8, 0.1);
brightness = hslider("[2] Brightness", 0.4, 0, 1, 0.01);

// The sequencer counts triplets. A chord lasts twelve of them: up the strings and down again.
tick = ba.beat(3 * tempo);
step = tick : (+ : %(48)) ~ _ : +(47) : %(48);
order = waveform{0, 1, 2, 3, 4, 5, 3, 4, 5, 4, 3, 2};
chords = waveform{
    45, 52, 59, 60, 64, 71,
    41, 48, 57, 64, 67, 72,
    48, 55, 62, 64, 67, 76,
    43, 50, 59, 62, 69, 74
};

// Each string takes its note from the chord at the moment that it is plucked.
course(i) = pluck(trigger) : string(ba.midikey2hz(key)) : sp.panner(0.2 + 0.12 * i)
with {
    trigger = tick & (rdtable(order, step % 12) == i);
    key = rdtable(chords, 6 * int(step / 12) + i) : ba.sAndH(trigger) : max(36);
};

pluck(trigger) = no.noise * en.ar(0.002, 0.012, trigger) : fi.lowpass(2, 500 * 12 ^ brightness);

// The feedback path and the three-tap lowpass each add one sample to the loop.
string(freq) = + ~ (de.fdelay3(4096, ma.SR / freq - 2) : fi.fir((0.15, 0.7, 0.15)) : *(loss))
with {
    loss = 0.001 ^ (1 / (sustain * freq));
};

hall = re.zita_rev1_stereo(30, 200, 5000, 3, 2.5, 96000);

process = par(i, 6, course(i)) :> sp.stereoize(fi.dcblocker) <: _, _, hall :> *(0.8), *(0.8);
