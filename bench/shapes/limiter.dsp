// A stereo limiter that looks ahead by delaying its signal.
import("stdfaust.lib");
ceiling = hslider("ceiling", -6, -30, 0, 0.1) : ba.db2linear;
gain(l, r) = ceiling / max(ceiling, max(abs(l), abs(r)) : max ~ *(0.9995)) : si.smooth(0.97);
process(l, r) = l @ 128 * gain(l, r), r @ 128 * gain(l, r);
