// A looper: hold Record to fill a table from the input, and hear it go round at any speed.
import("stdfaust.lib");

record = button("[0] Record") > 0;
speed = hslider("[1] Speed", 1, -2, 2, 0.01);

size = 96000;

// While Record is up, the input goes to a spare cell past the end, and the loop is left alone.
written = (+(1) : *(record)) ~ _;
writeAt = select2(record, size, (written - 1) % size);

// The loop is as long as the last recording.
length = ba.sAndH(record, written) : max(1) : min(size);
readAt = (+(speed) : ma.modulo(_, length)) ~ _ : int;

// The table holds reals because its first contents, 0.0, are real.
process = rwtable(size + 1, 0.0, writeAt, _, readAt);
