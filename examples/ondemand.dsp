// A melody that wanders. The walk takes one step for each beat and holds its note in between:
// inside `ondemand`, the noise and the feedback know no other time than the beats.
import("stdfaust.lib");

beat = ba.beat(hslider("Tempo [unit:bpm]", 360, 60, 900, 1));
walk = (+(rint(3 * no.noise)) : max(-12) : min(12)) ~ _;

process = beat : ondemand(ba.midikey2hz(69 + walk)) : os.osc : *(0.2);
