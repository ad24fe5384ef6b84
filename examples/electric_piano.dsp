// A polyphonic electric piano. Play it with `urfaust play`, from the keyboard or over MIDI:
// harder notes are brighter, low notes ring longer, and the modulation wheel sets the tremolo.
declare options "[midi:on][nvoices:16]";
import("stdfaust.lib");

// The player sets these three for each voice.
freq = hslider("h:Note/freq [unit:Hz]", 220, 20, 5000, 0.01);
gain = hslider("h:Note/gain", 0.7, 0, 1, 0.01);
gate = button("h:Note/gate");

bark = hslider("h:Tone/[0] Bark [midi:ctrl 74]", 0.5, 0, 1, 0.01);
bell = hslider("h:Tone/[1] Bell", 0.4, 0, 1, 0.01);
decay = hslider("h:Tone/[2] Decay [unit:s]", 8, 1, 20, 0.1);

// A struck sound that dies away in `seconds`, or sooner when the key comes up.
strike(seconds) = en.adsre(0.003, seconds, 0, min(seconds, 0.35), gate);

// A sine whose phase is bent by another, `ratio` times as high: the deeper, the brighter.
pair(carrier, ratio, depth) = sin(angle(carrier) + depth * sin(angle(carrier * ratio)));
angle(f) = os.phasor(2 * ma.PI, f);

velocity = gain : si.smooth(ba.tau2pole(0.002));
lowness = sqrt(220 / max(50, freq));

// Two bodies, slightly out of tune, beat against each other. The tine is the ping of the attack;
// it fades towards the treble, where it would alias.
body(detune) = pair(freq + detune, 1, growl) * strike(decay * lowness);
growl = (0.3 + 4 * bark * velocity ^ 2 * strike(2.5)) * min(1.2, lowness);
tine = pair(freq, 14, 2 * bell * max(0, 1 - freq / 1400) * strike(0.6)) * strike(1.5);

process = body(-0.25) + tine * velocity / 2, body(0.25) + tine * velocity / 2
    : sp.stereoize(*(0.1 * velocity) : fi.dcblocker);

// All voices share the effect: a tremolo that swings from side to side, and a room.
effect = hgroup("Effect", *(1 + swing), *(1 - swing) <: _, _, room :> _, _)
with {
    depth = hslider("[0] Tremolo [midi:ctrl 1]", 0.25, 0, 1, 0.01) : si.smoo;
    swing = 0.7 * depth * os.osc(hslider("[1] Rate [unit:Hz]", 4.5, 0.5, 10, 0.1));
    send = hslider("[2] Room [midi:ctrl 91]", 0.4, 0, 1, 0.01) : si.smoo;
    room = *(send), *(send) : re.zita_rev1_stereo(20, 200, 5000, 2, 1.6, 96000);
};
