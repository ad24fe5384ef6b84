// Convolutions, as loops over a table of weights. The table runs from the farthest tap to the
// nearest, as the cells of the line do.
#include "compiler/schedule/method/methods.h"

enum { PIECE = 256 }; // The taps that share one span of the line.

static int taps_of(const struct node *node)
{
    return (int)node->signal->count - 1;
}

static struct variable *weights_of(struct writer *writer, const struct node *node)
{
    int taps = taps_of(node);
    struct signal **weights = NEW_ARRAY(writer->context, struct signal *, (size_t)taps);
    for (int i = 0; i < taps; i++)
        weights[i] = node->signal->operands[taps - i];
    // The plain loop needs the same table.
    struct writer plain = *writer;
    plain.stage = STAGE_ALWAYS;
    return slow_array(&plain, weights, NULL, taps, taps);
}

value convolution_write_frame(struct turn *turn, struct pen *pen, const struct node *node)
{
    value zero = put_int(pen, 0);
    value start = line_now(turn, pen, node->line, put_int(pen, node->lag + taps_of(node) - 1));
    return put(pen, OP_DOT,
               VALUES(put_address(pen, node->line->cells, zero), put_extent(pen, &node->line->size),
                      start, put_address(pen, weights_of(turn->writer, node), zero),
                      put_int(pen, taps_of(node))));
}

static bool offer(struct draft *draft, struct part *part)
{
    const struct node *node = part->nodes.items[0];
    if (part->cycle || node->kind != NODE_CONVOLUTION)
        return false;
    part->cost = taps_of(node) * costs.transfer / draft->plan->width;
    return true;
}

static void write(struct turn *turn, const struct part *part)
{
    const struct node *node = part->nodes.items[0];
    struct writer *writer = turn->writer;
    struct line *line = node->line;
    struct signal *condition = guard_condition(writer->unit->state, node->guard);
    struct pen *outer = &turn->before;
    struct pen pen = condition ? pen_if(outer, slow_value(writer, outer, condition, NULL)) : *outer;
    int taps = taps_of(node), longest_piece = taps < PIECE ? taps : PIECE;
    line->overhang = line->overhang > longest_piece ? line->overhang : longest_piece;

    value first = NULL, frames = put_index(&pen, PRIMITIVE_SUBTRACT, writer->end, writer->first);
    pen.hint = "tap";
    struct pen each =
        pen_for(&pen, put_int(&pen, 0), put_int(&pen, taps), put_int(&pen, PIECE), &first);
    value left = put_index(&each, PRIMITIVE_SUBTRACT, put_int(&pen, taps), first);
    value count = put_binary(&each, PRIMITIVE_MIN, left, put_int(&pen, PIECE));
    value start = line_place(&each, line, writer->first, put_offset(&each, left, node->lag - 1));
    value cells =
        put(&each, OP_SPAN,
            VALUES(put_address(&each, line->cells, put_int(&pen, 0)), put_extent(&pen, &line->size),
                   start, put_offset(&each, put_index(&each, PRIMITIVE_ADD, frames, count), -1)));
    struct row row = row_of(writer, node);
    put(&each, OP_CONVOLVE,
        VALUES(put_address(&each, row.array, row_index(&each, row, writer->first)), frames, cells,
               put_address(&each, weights_of(writer, node), first), count, first));
}

static const char *describe(struct context *context, const struct part *part)
{
    return text_format(context, "%d taps, as a loop over a table", taps_of(part->nodes.items[0]));
}

const struct method method_convolution = {"convolution", PACE_ALONE, .offer = offer, write,
                                          describe};
