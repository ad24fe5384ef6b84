// Rows, which carry a node's values for a chunk from one loop to later ones.
#include "compiler/schedule/write/writer.h"

struct variable *scratch_new(struct writer *writer, enum type type, const char *hint, int length)
{
    struct variable *array = variable_new(writer->unit->code, HOME_SCRATCH, type, hint,
                                          length ? "tile" : "row", length ? length : 1);
    array->is_for_vectors = true;
    if (!length)
        PUSH(writer->context, writer->unit->rows, array);
    return array;
}

// A row has room before frame 0. So a past needs no row: it reads its operand's, a frame earlier.
bool row_is_borrowed(const struct writer *writer, const struct node *node)
{
    if (node->kind != NODE_PAST || writer->plan->needs_own_row[node->id])
        return false;
    const struct node *source = node->operands[0];
    int age = 0;
    for (const struct node *it = source; it->kind == NODE_PAST && age <= MOST_STATES; age++)
        it = it->operands[0];
    return !node_is_slow(source) && !node_is_in_memory(source) && node->guard == source->guard &&
           age < MOST_STATES;
}

struct row row_of(struct writer *writer, const struct node *node)
{
    struct row *row = &writer->rows[node->id];
    if (!row->array && row_is_borrowed(writer, node)) {
        *row = row_of(writer, node->operands[0]);
        row->offset--;
    } else if (!row->array) {
        *row = (struct row){scratch_new(writer, node->type, node_hint(node), 0), MOST_LANES};
    }
    return *row;
}

value row_index(struct pen *pen, struct row row, value frame)
{
    return put_offset(pen, frame, row.offset);
}

bool row_is_wanted(const struct writer *writer, const struct node *node)
{
    return writer->rows && writer->rows[node->id].array;
}

bool row_lead_in(struct writer *writer, struct pen *pen, const struct node *node)
{
    if (!row_is_wanted(writer, node) || !row_is_borrowed(writer, node))
        return false;
    struct row row = writer->rows[node->id];
    put_store(pen, row.array, row_index(pen, row, writer->first), cell_load(writer, pen, node));
    return true;
}
