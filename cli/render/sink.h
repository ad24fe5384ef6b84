// Where rendered frames go: a sound file, or lines of text on standard output. It also watches
// them for clipping and for samples that are not finite. A false result has printed the reason.
#ifndef URFAUST_CLI_RENDER_SINK_H
#define URFAUST_CLI_RENDER_SINK_H

#include "cli/output.h"
#include "runtime/sound/writer.h"

// Must stay at one address while it is open.
struct sink {
    struct output output;
    struct writer *writer; // NULL for text.
    int rate, digits;
    int64_t frames;
    int64_t last_audible; // The end of the last block with any sound in it, or 0.
    double peak;          // Of the finite samples.
    int64_t clipped, not_finite, first_not_finite;
};

// A plan with no name is for text.
bool sink_open(struct sink *sink, const struct writer_plan *plan, bool double_precision);

bool sink_write(struct sink *sink, struct buffers from, int frames);

// Puts the file in place and gives the warnings.
bool sink_commit(struct sink *sink);

void sink_abandon(struct sink *sink);

#endif
