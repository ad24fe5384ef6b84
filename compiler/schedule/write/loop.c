// Writes what is around the turns of one loop: its head, its tiles and its traces.
#include "compiler/schedule/write/writer.h"

#include "compiler/schedule/plan/cost.h"

void turn_open(struct turn *turn, struct pen *pen, value end, bool has_tiles)
{
    struct writer *writer = turn->writer;
    value first = writer->first;
    struct pen tile;
    turn->before = pen_leave_room(pen);
    struct pen *around = pen;
    if (has_tiles) {
        pen->hint = "tile";
        tile = pen_for(pen, first, end, put_int(pen, TILE), &turn->tile_first);
        tile.outside = &turn->before;
        first = turn->tile_first;
        turn->tile_length = put_binary(&tile, PRIMITIVE_MIN, put_int(pen, TILE),
                                       put_index(&tile, PRIMITIVE_SUBTRACT, end, first));
        end = put_index(&tile, PRIMITIVE_ADD, first, turn->tile_length);
        turn->before_tile = pen_leave_room(&tile);
        around = &tile;
    }
    around->hint = "i";
    turn->pen = pen_for(around, first, end, turn->is_vector ? put_width(pen) : put_int(pen, 1),
                        &turn->frame);
    turn->pen.outside = &turn->before;
    turn->after_tile = *around;
    turn->top = pen_leave_room(&turn->pen);
    turn->after = *pen;
    if (turn->is_vector && turn->loop->cost * writer->plan->width < costs.short_turn)
        turn->frame->unrolling = UNROLL_SOME;
}

static void write_traces(const struct writer *writer, struct pen *pen, const struct loop *loop)
{
    const struct method *last = NULL;
    int cycles = 0;
    if (!writer->plan || loop->parts.items[0]->method == &method_region)
        return;
    put_text(pen, OP_NOTE, loop_title(loop));
    if (loop->pace == PACE_VECTOR)
        put_text(pen, OP_TRACE, "vectors");
    for (size_t i = 0; i < loop->parts.count; i++) {
        const struct part *part = loop->parts.items[i];
        if (part->method && part->method != last)
            put_text(pen, OP_TRACE, (last = part->method)->name);
        if (loop->pace == PACE_FRAME && part->cycle && ++cycles == 2)
            put_text(pen, OP_TRACE, "fusion");
    }
}

void loop_write(struct writer *writer, struct pen *outer, const struct loop *loop)
{
    struct turn *turn = NEW(writer->context, struct turn);
    struct pen pen = pen_block(outer, OP_SCOPE);
    *turn = (struct turn){writer, loop, loop->pace == PACE_VECTOR, .before = pen};
    write_traces(writer, &pen, loop);
    if (loop->pace == PACE_ALONE) {
        turn->before = pen;
        loop->parts.items[0]->method->write(turn, loop->parts.items[0]);
        return;
    }
    bool has_tiles = false;
    for (size_t i = 0; i < loop->parts.count; i++)
        has_tiles |= part_transposes(loop->parts.items[i]);
    turn_open(turn, &pen, writer->end, has_tiles);
    turn_write(turn);
}
