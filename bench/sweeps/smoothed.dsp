// Two pairs of poles at Q 50 that follow a quickly smoothed control, and then stand still.
import("stdfaust.lib");
pitch = hslider("pitch", 300, 100, 8000, 1) : si.smooth(0.99) : max(100);
process = fi.resonbp(pitch, 50, 0.1) : fi.resonlp(1.5 * pitch, 50, 1);
