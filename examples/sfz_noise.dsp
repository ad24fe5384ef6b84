// What an SFZ player should give for this region, to lay its spectrum over the player's:
//
//     <region> sample=*noise fil_type=lpf_2p cutoff=1000 resonance=10
//
// Run `urfaust plot` on it with `--set Cutoff=1000 --set Resonance=10`. The first output is the
// noise alone, and the second the filtered noise.
import("sfz.lib");

process = sfzNoise <: _, sfzLpf2p;
