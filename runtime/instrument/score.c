// What happens to an instrument at set times: see score.h.
#include "runtime/instrument/score.h"

int64_t score_frame(double seconds, int rate)
{
    double frame = seconds * rate + 0.5;
    return frame < 0x1p62 ? (int64_t)frame : INT64_MAX;
}

static int64_t next_change(const struct score *score)
{
    return score->change_count ? score_frame(score->changes->seconds, score->rate) : INT64_MAX;
}

static int64_t next_message(const struct score *score)
{
    return score->message_count ? score_frame(score->messages->seconds, score->rate) : INT64_MAX;
}

// Uses up what is due by `position`, and plays it if there is an instrument.
static void advance(struct score *score, struct instrument *instrument, int64_t position)
{
    for (; next_change(score) <= position; score->changes++, score->change_count--)
        if (instrument)
            instrument_set(instrument, score->changes->control, score->changes->value);
    for (; next_message(score) <= position; score->messages++, score->message_count--)
        if (instrument)
            instrument_midi(instrument, score->messages->message);
}

void score_skip(struct score *score, int64_t position)
{
    advance(score, NULL, position - 1);
}

int score_play(struct score *score, struct instrument *instrument, int64_t position, int most)
{
    advance(score, instrument, position);
    int64_t change = next_change(score), message = next_message(score);
    int64_t room = (change < message ? change : message) - position;
    return room < most ? (int)room : most;
}
