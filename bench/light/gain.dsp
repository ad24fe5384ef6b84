// Only a scaling.
process = *(hslider("gain", 0.5, 0, 1, 0.01));
