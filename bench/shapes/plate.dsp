// Diffusers into a ring of two damped delays, with taps along it.
import("stdfaust.lib");
diffuser(n, g) = fi.allpass_comb(4096, n, g);
half(a, b) = diffuser(a, 0.6) : @(b) : si.smooth(hslider("damping", 0.3, 0, 0.9, 0.01))
    : *(hslider("decay", 0.6, 0, 0.9, 0.01));
ring(x) = (+(x) : half(701, 4211) : +(x) : half(937, 3803)) ~ _;
process = + : diffuser(151, 0.7) : diffuser(113, 0.7) : diffuser(389, 0.6) : diffuser(281, 0.6) : ring
    <: @(263) - @(1877) + @(2971), @(359) - @(1223) + @(3613);
