// Routing within one channel: each net that changes rows there does so on a vertical track.
#ifndef URFAUST_DRAW_TRACKS_H
#define URFAUST_DRAW_TRACKS_H

#include "compiler/draw/plan.h"

// One net's contacts in one channel.
struct passage {
    struct contact **contacts; // From top to bottom.
    int count;
    // The tracks, counted from 1, that the contacts on the left and on the right wall join; 0 for
    // a straight wire. If the two differ, a crossbar at `crossbar_y` links them.
    int left_track, right_track;
    int crossbar_y;
    bool is_visited;
};

// Room to work in, for the channels of one sheet in turn.
struct tracks *tracks_new(struct context *context, int sheet_height);

// Gives the passages of a channel their tracks, so that no two nets share a piece of wire. Returns
// how many tracks that takes.
int tracks_assign(struct tracks *tracks, struct passage *passages, size_t count);

// The highest and lowest y of the vertical on the passage's left or right track.
void tracks_span(const struct passage *passage, bool left, int *top, int *bottom);

#endif
