// A granular cloud in a hall. Eight readers replay short, windowed grains from the last moments
// of the input, each at a speed of its own. Freeze stops the recording and keeps the cloud.
import("stdfaust.lib");

freeze = checkbox("h:Grains/[0] Freeze");
seconds = hslider("h:Grains/[1] Length [unit:s]", 0.15, 0.02, 0.5, 0.01);
pitch = hslider("h:Grains/[2] Pitch [unit:semitones]", 0, -12, 12, 0.1);
detune = hslider("h:Grains/[3] Detune [unit:semitones]", 0.2, 0, 2, 0.01);

readers = 8;
size = 65536;
head = (+(freeze == 0) : %(size)) ~ _;

// While frozen, the input goes to a spare cell past the end.
tape(x, position) = rwtable(size + 1, 0.0, select2(freeze, head, size), x, int(position) % size);

// The readers take turns. Each grain starts at a random place, chosen while its window is shut.
grain(i, x) = tape(x, start + phase * span) * sin(ma.PI * phase) ^ 2
with {
    phase = ma.frac(os.lf_sawpos(1 / seconds) + i / readers);
    span = seconds * ma.SR * ba.semi2ratio(pitch + detune * (2 * i / (readers - 1) - 1));
    behind = min(size, span + abs(no.noises(readers, i)) * size / 4);
    start = head + size - behind : ba.sAndH(phase < phase');
};

process = _ <: par(i, readers, grain(i)) :> *(0.7), *(0.7) : dm.zita_light;
