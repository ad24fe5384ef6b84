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

void score_skip_changes(struct score *score, int64_t position)
{
    for (; next_change(score) < position; score->changes++)
        score->change_count--;
}

int score_play(struct score *score, struct instrument *instrument, int64_t position, int most)
{
    for (; next_change(score) <= position; score->changes++, score->change_count--)
        instrument_set(instrument, score->changes->control, score->changes->value);
    for (; next_message(score) <= position; score->messages++, score->message_count--)
        instrument_midi(instrument, score->messages->message);
    int64_t change = next_change(score), message = next_message(score);
    int64_t room = (change < message ? change : message) - position;
    return room < most ? (int)room : most;
}
