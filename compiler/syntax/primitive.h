// The primitives: one table gives each its spelling, arity, typing, range, folding and C forms.
#ifndef URFAUST_SYNTAX_PRIMITIVE_H
#define URFAUST_SYNTAX_PRIMITIVE_H

#include "compiler/base/range.h"

#include <stdbool.h>
#include <stdint.h>

enum primitive {
    PRIMITIVE_ADD,
    PRIMITIVE_SUBTRACT,
    PRIMITIVE_MULTIPLY,
    PRIMITIVE_DIVIDE,
    PRIMITIVE_MODULO,
    PRIMITIVE_POWER,
    PRIMITIVE_AND,
    PRIMITIVE_OR,
    PRIMITIVE_XOR,
    PRIMITIVE_SHIFT_LEFT,
    PRIMITIVE_SHIFT_RIGHT,
    PRIMITIVE_LESS,
    PRIMITIVE_LESS_EQUAL,
    PRIMITIVE_GREATER,
    PRIMITIVE_GREATER_EQUAL,
    PRIMITIVE_EQUAL,
    PRIMITIVE_NOT_EQUAL,
    PRIMITIVE_MIN,
    PRIMITIVE_MAX,
    PRIMITIVE_FMOD,
    PRIMITIVE_REMAINDER,
    PRIMITIVE_ATAN2,
    PRIMITIVE_INT,
    PRIMITIVE_FLOAT,
    PRIMITIVE_ABS,
    PRIMITIVE_FLOOR,
    PRIMITIVE_CEIL,
    PRIMITIVE_RINT,
    PRIMITIVE_ROUND,
    PRIMITIVE_SQRT,
    PRIMITIVE_EXP,
    PRIMITIVE_LOG,
    PRIMITIVE_LOG10,
    PRIMITIVE_SIN,
    PRIMITIVE_COS,
    PRIMITIVE_TAN,
    PRIMITIVE_ASIN,
    PRIMITIVE_ACOS,
    PRIMITIVE_ATAN,
    PRIMITIVE_TANH,
    PRIMITIVE_FRACTION,
    PRIMITIVE_SELECT2,
    PRIMITIVE_SELECT3,
    PRIMITIVE_MEM,
    PRIMITIVE_DELAY,
    PRIMITIVE_PREFIX,
    PRIMITIVE_ATTACH,
    PRIMITIVE_ENABLE,
    PRIMITIVE_CONTROL,
    PRIMITIVE_RDTABLE,
    PRIMITIVE_RWTABLE,
    PRIMITIVE_LOWEST,
    PRIMITIVE_HIGHEST,
    PRIMITIVE_ASSERTBOUNDS,
    PRIMITIVE_COUNT
};

enum typing {
    TYPING_OWN,     // The primitive has a rule of its own, in signal/.
    TYPING_PROMOTE, // Int if every operand is, otherwise all is real.
    TYPING_REAL,    // Reals in, real out.
    TYPING_INT,     // Ints in, int out.
    TYPING_COMPARE  // Operands as with TYPING_PROMOTE, int out.
};

// A constant. Every 32-bit int is exact in a double.
struct number {
    double value;
    bool is_int;
};

// A C form is an infix operator or a function's name: a helper of the prelude if it starts with
// "urf_", otherwise a function of libm. Without a vector form, the plain one runs lane by lane.
struct c_forms {
    const char *real, *integer, *vector_real, *vector_integer;
    const char *quick; // For one real at audio rate, if it differs.
};

struct primitive_info {
    const char *spelling;
    int inputs;
    enum typing typing;
    double (*fold_unary)(double);
    double (*fold_binary)(double, double);
    int32_t (*fold_int)(int32_t, int32_t);
    range_rule *range;   // If NULL, fold_unary is monotonic over `domain`.
    struct range domain; // Of a unary function, unless it is everything.
    struct c_forms c;
    int cost, latency;  // Rough cycles for one real: of a busy processor, and until the result.
    bool binds_second;  // Given one argument, it takes it as its second input, as in `/(2)`.
    bool is_unreserved; // Programs may define the name themselves.
};

extern const struct primitive_info primitives[PRIMITIVE_COUNT];

// Computes a pure primitive as the running code would. Returns false for any other primitive, and
// for what is an error in a constant: division by zero, or an operand outside the domain.
bool primitive_fold(enum primitive primitive, const struct number *operands, struct number *result);

// Whether the second operand is a divisor.
bool primitive_divides(enum primitive primitive);

// A real that does not fit gives the lowest int, as it does in the generated code.
int32_t primitive_truncate(double value);

#endif
