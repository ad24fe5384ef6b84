// An echo is a feedback comb that is long enough for the ear to tell its repeats apart.
import("stdfaust.lib");

time = hslider("[0] Time [unit:ms]", 300, 10, 1000, 1);
feedback = hslider("[1] Feedback", 0.5, 0, 0.95, 0.01) : si.smoo;

// de.sdelay fades from the old length to the new one, so moving the slider does not click.
process = + ~ (de.sdelay(192000, 1024, rint(time * ma.SR / 1000) - 1) : *(feedback));
