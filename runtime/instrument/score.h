// What happens to an instrument at set times: changes of controls, and a MIDI file's messages.
#ifndef URFAUST_RUNTIME_INSTRUMENT_SCORE_H
#define URFAUST_RUNTIME_INSTRUMENT_SCORE_H

#include "runtime/instrument/instrument.h"
#include "runtime/midi/file.h"

struct change {
    double seconds;
    int control;
    double value;
};

// Both lists are in order of time, and are not the score's to free. It uses them up from the front.
struct score {
    int rate;
    const struct change *changes;
    size_t change_count;
    const struct timed_message *messages;
    size_t message_count;
};

// The frame nearest to a time.
int64_t score_frame(double seconds, int rate);

// Drops the changes that were due before the frame `position`.
void score_skip_changes(struct score *score, int64_t position);

// Real time. Does what is due at `position`. Returns how many frames, from 1 to `most`, may be
// computed before the next call.
int score_play(struct score *score, struct instrument *instrument, int64_t position, int most);

#endif
