// The loop language: what the scheduler writes and the emitter prints.
//
// A function is a list of instructions. One that gives a value is that value: it is computed once,
// and may be used further down in its own list or in the lists inside it. All that changes lives in
// variables, which are loaded and stored.
//
// A value is a scalar or a vector. How many lanes a vector has is left open: it is a power of two
// up to MOST_LANES, which OP_WIDTH gives at run time. Among the operands of a primitive on vectors,
// a scalar stands for itself in every lane.
#ifndef URFAUST_LOOPS_LOOPS_H
#define URFAUST_LOOPS_LOOPS_H

#include "compiler/base/text.h"
#include "compiler/signal/signal.h"

enum { MOST_LANES = 16 };

// Rounds a count up to whole vectors of any width.
static inline int whole_vectors(int count)
{
    return (count + MOST_LANES - 1) / MOST_LANES * MOST_LANES;
}

// A length: `roomy` with the spare room that vector code needs, `lean` where there are no vectors.
struct extent {
    int roomy, lean;
};

enum home {
    HOME_LOCAL,    // In a function, from its declaration on.
    HOME_SCRATCH,  // Carries values from one loop of a chunk to another.
    HOME_STATE,    // In the instance; clearing sets it to zero.
    HOME_SLOW,     // In the instance; computed at init or at k-rate.
    HOME_TABLE,    // In the instance; filled at init.
    HOME_SHARED,   // Among all instances; filled at class init.
    HOME_CONSTANT, // values
    HOME_INPUT,    // channel
    HOME_OUTPUT,   // channel
    HOME_METER     // control
};

struct variable {
    enum home home;
    enum type type;
    uint32_t id;
    bool holds_vectors;        // Only a local one.
    bool is_for_vectors;       // No plain loop needs it.
    bool is_per_voice;         // Each voice has its own.
    bool is_external;          // It lies in the block of memory that the host supplies.
    const char *hint, *suffix; // For its name.
    struct extent length;      // Zero unless it is an array. An array of vectors counts its lanes.
    union {
        const double *values;
        int channel;
        const struct control *control;
        int offset; // In the scratch of its type.
        int stage;  // Of a slow array: the scheduler's `enum stage` that fills it.
    };
    // For a constant array that says where rows of scratch lie, counted from the first of them.
    const struct row *rows;
};

// The place in an array at which frame 0 of a chunk lies.
struct row {
    struct variable *array;
    int offset;
};

enum op {
    OP_CONSTANT,  // number
    OP_EXTENT,    // extent: a length that is settled after the code is written
    OP_WIDTH,     // The number of lanes.
    OP_PARAMETER, // text
    OP_PRIMITIVE, // primitive; its operands
    OP_SIGNAL,    // signal: a control, the sample rate, a foreign call or a sound; its operands
    OP_LOAD,      // variable; maybe an index, and then maybe an address to count it from
    OP_ADDRESS,   // variable; an index
    OP_LANE,      // a vector, a lane: that lane as a scalar

    // The table in ops.c describes these. Each is a helper of the generated C.
    OP_SPLAT,
    OP_RAMP,
    OP_VECTOR_OF,
    OP_PAST,
    OP_LATER,
    OP_BROADCAST,
    OP_LEAST,
    OP_ANY,
    OP_KEEP,
    OP_CHOOSE_LESS,
    OP_CHOOSE_LESS_EQUAL,
    OP_DIFFERS,
    OP_WRAP,
    OP_GATHER,
    OP_GATHER_NEAR,
    OP_SCATTER,
    OP_COLLECT,
    OP_DISTRIBUTE,
    OP_DOT,
    OP_SPAN,
    OP_MEND,
    OP_CONVOLVE,
    OP_TO_LANES,
    OP_FROM_LANES,
    OP_TOTAL,
    OP_MATRIX_POWERS,
    OP_RESPONSES,

    OP_DECLARE,      // variable; maybe its first value
    OP_STORE,        // variable; a value, then as for a load
    OP_DISCARD,      // a value, which is computed all the same
    OP_INVOKE,       // function; its arguments. Gives what the function returns.
    OP_RETURN,       // a value
    OP_SCOPE,        // body
    OP_IF,           // body; a condition
    OP_WITH_VECTORS, // body, which is left out where there are no vectors
    OP_FOR,          // body; first, end, step. Its value is the counter.
    OP_REPEAT,       // body, until it is left
    OP_LEAVE,        // a condition
    OP_NOTE,         // text, a comment
    OP_TRACE,        // text, the name of a method that is about to run
    OP_NOTHING,
    OP_COUNT
};

enum shape { SHAPE_NONE, SHAPE_SCALAR, SHAPE_VECTOR, SHAPE_ADDRESS, SHAPE_OF_OPERAND };

struct op_info {
    const char *name;
    const char *helper, *vector_helper; // In C; the second if it differs for a vector operand.
    enum shape shape;
    bool gives_int;  // Otherwise it has the first operand's type; a helper for ints ends in i.
    bool has_effect; // On what its first operand points to, if that is an address.
};

extern const struct op_info ops[OP_COUNT];

enum unrolling { UNROLL_FREELY, UNROLL_NEVER, UNROLL_SOME, UNROLL_ALL };

struct instruction {
    uint8_t op;        // enum op
    uint8_t shape;     // enum shape
    uint8_t type;      // enum type
    uint8_t primitive; // enum primitive
    uint8_t unrolling; // enum unrolling, of a loop
    bool stays_in_int; // Arithmetic on ints that cannot overflow.
    bool varies;       // It may differ from one turn of its loop to the next.
    bool is_inline;    // It is written into its user, and has no name: see tidy.c.
    uint32_t id, count;
    struct instruction *next;
    const char *hint; // For its name.
    union {
        double number;
        const struct extent *extent;
        const char *text;
        const struct signal *signal;
        struct variable *variable; // Also of an address, and of a helper that takes one first.
        const struct function *function;
        struct instruction *body;
    };
    struct instruction *operands[];
};

typedef struct instruction *value;

// The parameters that each takes besides the instance.
enum role {
    ROLE_CLASS_INIT, // none, nor the instance
    ROLE_INIT,       // none
    ROLE_UPDATE,     // changed
    ROLE_PREPARE,    // changed
    ROLE_CHUNKS,     // done, count and the buffers. Returns how many frames are done afterwards.
    ROLE_FRAMES,     // done, count and the buffers
    ROLE_RUN         // count and the buffers
};

struct function {
    enum role role;
    const char *name, *purpose;
    struct instruction *body;
    bool is_per_voice;          // It also takes the voice.
    bool is_brief;              // Calling it would be a fair part of its work.
    int scratch[TYPE_WIDE + 1]; // The cells of each type that it needs.
};

struct code {
    struct context *context;
    // Each after those that it invokes. The first three roles come first.
    ARRAY(struct function *) functions;
    ARRAY(struct variable *) variables; // By id.
    uint32_t instructions;
    bool scratch_on_stack;
};

static inline bool is_vector(const struct instruction *instruction)
{
    return instruction->shape == SHAPE_VECTOR;
}

static inline bool value_equals(const struct instruction *operand, double number)
{
    return operand->op == OP_CONSTANT && operand->number == number;
}

static inline bool op_has_body(enum op op)
{
    return op >= OP_SCOPE && op <= OP_REPEAT;
}

// The variable that an instruction loads, stores or points to, or NULL.
struct variable *instruction_variable(const struct instruction *instruction);
// Whether a primitive on this type has a form for vectors. The divisor may be NULL.
bool primitive_has_vector_form(enum primitive primitive, enum type type, const double *divisor);
// Bytes for one value.
int type_bytes(const struct context *context, enum type type);

// tidy.c: removes what has no effect, and decides which values get a name.
void code_tidy(struct code *code);
// scratch.c: lets scratch arrays that are not needed at the same time share memory. Returns the
// bytes that the most demanding function needs.
int code_place_scratch(struct code *code);
// verify.c: fails the compilation if the code breaks the rules above.
void code_verify(const struct code *code);
// dump.c
void code_dump(const struct code *code, struct text *out);

#endif
