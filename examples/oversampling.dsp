// Distortion makes harmonics above half the sample rate, which fold back as aliases. `oversample`
// runs it in an `upsampling` domain, between filters that remove them first.
import("stdfaust.lib");
import("clocks.lib");

drive = hslider("Drive", 10, 1, 20, 0.1);
clipper = *(drive) : ma.tanh;

process = oversample(8, clipper);

// To compare: urfaust plot examples/oversampling.dsp -pn rough, and then -pn clean and -pn filters
tone = sin(2 * ma.PI * ba.period(48) * 5 / 48); // 5 kHz at 48 kHz.
rough = tone : clipper;
clean = tone : process;
filters = oversample(8, _);
