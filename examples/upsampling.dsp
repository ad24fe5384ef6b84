// Chamberlin's state-variable lowpass is unstable at high cutoffs. Four steps for each sample keep
// it stable. An input of the domain would come as three zeros and a value; `x` is mentioned by
// name, and so has its value at every step.
import("stdfaust.lib");

cutoff = hslider("Cutoff [unit:Hz]", 12000, 50, 16000, 1);

// Inside the domain, ma.SR is four times as high.
tuning = 2 * sin(ma.PI * cutoff / ma.SR);
lowpass(x) = low
letrec {
    'low = low + tuning * band;
    'band = band + tuning * (x - low - tuning * band - band);
};

process(x) = 4 : upsampling(lowpass(x));
