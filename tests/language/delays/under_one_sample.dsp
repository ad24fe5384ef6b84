// differs: the reference drops the control
// ui: vgroup "under_one_sample"
// ui:   hslider "d" 0 0 0.5 0.1 /under_one_sample/d d
process = @(hslider("d", 0, 0, 0.5, 0.1)); // gives 1 2 3
