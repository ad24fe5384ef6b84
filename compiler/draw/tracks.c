// A channel router. Passages take tracks from left to right, in an order that lets parallel wires
// turn without crossing. A net that leaves the left wall in the row where another meets the right
// wall has to turn first, or they would run into each other. When such demands form a cycle, as
// they do for two wires that swap rows, one net takes two tracks and a crossbar between the rows.
#include "compiler/draw/tracks.h"

enum { HALF_ROW = GRID / 2 };

struct row {
    struct passage *leaving; // The one that has a contact here on the left wall.
    int track;               // The last one taken here.
    bool has_crossbar;
};

struct tracks {
    struct context *context;
    struct row *rows;
    int row_count, track_count;
};

struct turn {
    int kind, key;
    struct passage *passage;
};

struct tracks *tracks_new(struct context *context, int sheet_height)
{
    struct tracks *tracks = NEW(context, struct tracks);
    tracks->context = context;
    tracks->row_count = sheet_height / HALF_ROW + 1;
    tracks->rows = NEW_ARRAY(context, struct row, tracks->row_count);
    return tracks;
}

void tracks_span(const struct passage *passage, bool left, int *top, int *bottom)
{
    *top = *bottom = passage->crossbar_y ? passage->crossbar_y : passage->contacts[0]->y;
    for (int i = 0; i < passage->count; i++) {
        const struct contact *contact = passage->contacts[i];
        if (!passage->crossbar_y || contact->on_left == left) {
            *top = contact->y < *top ? contact->y : *top;
            *bottom = contact->y > *bottom ? contact->y : *bottom;
        }
    }
}

static int take_track(struct tracks *tracks, const struct passage *passage, bool left)
{
    int top, bottom, track = 0;
    tracks_span(passage, left, &top, &bottom);
    struct row *first = &tracks->rows[top / HALF_ROW], *last = &tracks->rows[bottom / HALF_ROW];
    for (const struct row *row = first - 1; row <= last + 1; row++)
        track = row->track > track ? row->track : track;
    track++;
    for (struct row *row = first; row <= last; row++)
        row->track = track;
    tracks->track_count = track > tracks->track_count ? track : tracks->track_count;
    return track;
}

// A row that the net has on both walls will do. Otherwise there are twice as many places between
// rows as there can be nets, so one is free.
static void add_crossbar(struct tracks *tracks, struct passage *passage)
{
    for (int i = 1; i < passage->count; i++)
        if (passage->contacts[i]->y == passage->contacts[i - 1]->y)
            passage->crossbar_y = passage->contacts[i]->y;
    int middle = (passage->contacts[0]->y + passage->contacts[passage->count - 1]->y) / GRID | 1;
    for (int attempt = 0; !passage->crossbar_y; attempt++) {
        int row = middle + (attempt % 2 ? -attempt - 1 : attempt);
        if (row > 0 && row < tracks->row_count - 1 && !tracks->rows[row].has_crossbar) {
            tracks->rows[row].has_crossbar = true;
            passage->crossbar_y = row * HALF_ROW;
        }
    }
    passage->left_track = take_track(tracks, passage, true);
}

static void place(struct tracks *tracks, struct passage *passage)
{
    context_step(tracks->context);
    passage->is_visited = true;
    for (int i = 0; i < passage->count; i++) {
        struct passage *other = tracks->rows[passage->contacts[i]->y / HALF_ROW].leaving;
        if (passage->contacts[i]->on_left || !other || other == passage || other->left_track)
            continue;
        if (other->is_visited)
            add_crossbar(tracks, other);
        else
            place(tracks, other);
    }
    passage->right_track = take_track(tracks, passage, false);
    if (!passage->crossbar_y)
        passage->left_track = passage->right_track;
}

// From left to right: turns back to the left wall, the shortest first; falling wires, the lowest
// first; rising wires, the highest first; turns back to the right wall, the longest first.
static struct turn classify(struct passage *passage)
{
    const struct contact *first = passage->contacts[0],
                         *last = passage->contacts[passage->count - 1];
    int on_left = 0;
    for (int i = 0; i < passage->count; i++)
        on_left += passage->contacts[i]->on_left;
    if (on_left == passage->count)
        return (struct turn){0, last->y - first->y, passage};
    if (on_left == 0)
        return (struct turn){3, first->y - last->y, passage};
    bool falls = first->on_left == last->on_left ? first->on_left : !last->on_left;
    return falls ? (struct turn){1, -first->y, passage} : (struct turn){2, last->y, passage};
}

static int compare_turns(const void *a, const void *b)
{
    const struct turn *first = a, *second = b;
    return first->kind != second->kind ? first->kind - second->kind : first->key - second->key;
}

static void clear_rows(struct tracks *tracks, const struct passage *passage)
{
    for (int side = 0; side < 2; side++) {
        int top, bottom;
        tracks_span(passage, side, &top, &bottom);
        for (int row = top / HALF_ROW; row <= bottom / HALF_ROW; row++)
            tracks->rows[row] = (struct row){0};
    }
}

int tracks_assign(struct tracks *tracks, struct passage *passages, size_t count)
{
    ARRAY(struct turn) turns = {0};
    for (size_t index = 0; index < count; index++) {
        struct passage *passage = &passages[index];
        if (passage->contacts[0]->y == passage->contacts[passage->count - 1]->y)
            continue;
        PUSH(tracks->context, turns, classify(passage));
        for (int i = 0; i < passage->count; i++)
            if (passage->contacts[i]->on_left)
                tracks->rows[passage->contacts[i]->y / HALF_ROW].leaving = passage;
    }
    SORT(tracks->context, turns, compare_turns);
    tracks->track_count = 0;
    for (size_t i = 0; i < turns.count; i++)
        if (!turns.items[i].passage->is_visited)
            place(tracks, turns.items[i].passage);
    for (size_t i = 0; i < turns.count; i++)
        clear_rows(tracks, turns.items[i].passage);
    return tracks->track_count;
}
