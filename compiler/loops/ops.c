// The operations of the loop language.
#include "compiler/loops/loops.h"

// clang-format off
const struct op_info ops[OP_COUNT] = {
    [OP_CONSTANT] = {.name = "constant"},
    [OP_EXTENT] = {.name = "extent"},
    [OP_WIDTH] = {.name = "width"},
    [OP_PARAMETER] = {.name = "parameter"},
    [OP_PRIMITIVE] = {.name = "primitive"},
    [OP_SIGNAL] = {.name = "signal"},
    [OP_LOAD] = {.name = "load"},
    [OP_ADDRESS] = {.name = "address"},
    [OP_LANE] = {"lane", .shape = SHAPE_SCALAR},

    // (scalar): it in every lane.
    [OP_SPLAT] = {"splat", "splat", .shape = SHAPE_VECTOR},
    // (): 0, 1, 2...
    [OP_RAMP] = {"ramp", "vramp", .shape = SHAPE_VECTOR, .gives_int = true},
    // (lane): the number of the vector that holds it.
    [OP_VECTOR_OF] = {"vector-of", "VECTOR_OF", .shape = SHAPE_SCALAR, .gives_int = true},
    // (previous, current, k): each lane takes the value k lanes earlier. k is a constant.
    [OP_PAST] = {"past", "vshift", .shape = SHAPE_VECTOR},
    // (vector, k): the same with zeros coming in.
    [OP_LATER] = {"later", "vlater", .shape = SHAPE_VECTOR},
    // (vector, lane): that lane in every lane.
    [OP_BROADCAST] = {"broadcast", "vlane", .shape = SHAPE_VECTOR},
    // (vector): the least of the lanes, or whether any is not zero.
    [OP_LEAST] = {"least", "vleast", .shape = SHAPE_SCALAR, .gives_int = true},
    [OP_ANY] = {"any", "vsome", .shape = SHAPE_SCALAR, .gives_int = true},
    // (real): itself, but no C compiler regroups it with what follows.
    [OP_KEEP] = {"keep", "keep", "vkeep", .shape = SHAPE_OF_OPERAND},
    // (a, b, if so, if not): a select on a < b, or on a <= b, that has no branch.
    [OP_CHOOSE_LESS] = {"choose-less", "choose_lt", .shape = SHAPE_SCALAR},
    [OP_CHOOSE_LESS_EQUAL] = {"choose-less-equal", "choose_le", .shape = SHAPE_SCALAR},
    // (a, b): whether their bits differ.
    [OP_DIFFERS] = {"differs", "differs", .shape = SHAPE_SCALAR, .gives_int = true},
    // (index, size): an index that is less than a size too low or too high, brought into range.
    [OP_WRAP] = {"wrap", "wrap", "vwrap", .shape = SHAPE_OF_OPERAND, .gives_int = true},
    // (array, indices), and (array, indices, size) for indices that often lie close together.
    [OP_GATHER] = {"gather", "vgather", .shape = SHAPE_VECTOR},
    [OP_GATHER_NEAR] = {"gather-near", "vgather_near", .shape = SHAPE_VECTOR},
    // (array, indices, vector): stores the lanes. The next two do as a gather and this, outside loops.
    [OP_SCATTER] = {"scatter", "vscatter", .has_effect = true},
    [OP_COLLECT] = {"collect", "collect", .shape = SHAPE_VECTOR},
    [OP_DISTRIBUTE] = {"distribute", "distribute", .has_effect = true},
    // (line, size, start, weights, count): the sum of so many weighted cells from the start.
    [OP_DOT] = {"dot", "dot", .shape = SHAPE_SCALAR},
    // (line, size, start, count): the address of so many cells of a delay line, in one piece. What
    // wraps around is copied to the cells after the line's end.
    [OP_SPAN] = {"span", "span", .shape = SHAPE_ADDRESS},
    // (line, size, start, count): after such a piece was written, moves what wrapped to its place.
    [OP_MEND] = {"mend", "mend", .has_effect = true},
    // (sums, frames, cells, weights, count, adds): a dot product for each frame, stored or added.
    [OP_CONVOLVE] = {"convolve", "convolve", .has_effect = true},
    // (tile, first row, row offsets, lanes, frames): transposes rows of frames into frames of lanes.
    [OP_TO_LANES] = {"to-lanes", "to_lanes", .has_effect = true},
    // (first row, row offsets, tile, lanes, frames): and back.
    [OP_FROM_LANES] = {"from-lanes", "from_lanes", .has_effect = true},
    // (row, tile, frames): the sum over the lanes of one vector for each frame.
    [OP_TOTAL] = {"total", "total", .has_effect = true},
    // (table, coefficients, order): the tables of look-ahead, which method/ahead.c describes.
    [OP_MATRIX_POWERS] = {"matrix-powers", "matrix_powers", .has_effect = true},
    [OP_RESPONSES] = {"responses", "responses", .has_effect = true},

    [OP_DECLARE] = {.name = "declare"},
    [OP_STORE] = {.name = "store"},
    [OP_DISCARD] = {"discard", .has_effect = true},
    [OP_INVOKE] = {"invoke", .has_effect = true},
    [OP_RETURN] = {"return", .has_effect = true},
    [OP_SCOPE] = {.name = "scope"},
    [OP_IF] = {.name = "if"},
    [OP_WITH_VECTORS] = {.name = "with vectors"},
    [OP_FOR] = {.name = "for"},
    [OP_REPEAT] = {.name = "repeat"},
    [OP_LEAVE] = {"leave if", .has_effect = true},
    [OP_NOTE] = {.name = "note"},
    [OP_TRACE] = {.name = "trace"},
    [OP_NOTHING] = {.name = "nothing"},
};
// clang-format on

struct variable *instruction_variable(const struct instruction *instruction)
{
    enum op op = instruction->op;
    bool has_one =
        op == OP_LOAD || op == OP_ADDRESS || op == OP_DECLARE || op == OP_STORE || ops[op].helper;
    return has_one ? instruction->variable : NULL;
}

bool primitive_has_vector_form(enum primitive primitive, enum type type, const double *divisor)
{
    const struct c_forms *forms = &primitives[primitive].c;
    if (type == TYPE_WIDE) // Only voices in lanes have such vectors.
        return primitive <= PRIMITIVE_MULTIPLY || primitive == PRIMITIVE_DIVIDE ||
               primitive == PRIMITIVE_FLOAT;
    if (primitive == PRIMITIVE_MODULO) // The C compiler turns a constant divisor into products.
        return divisor && *divisor >= 1;
    return primitive == PRIMITIVE_SELECT2 ||
           (type == TYPE_INT ? forms->vector_integer : forms->vector_real);
}

int type_bytes(const struct context *context, enum type type)
{
    return type == TYPE_WIDE || (type == TYPE_REAL && context->options.double_precision) ? 8 : 4;
}
