// Writing the loop language. A pen is a place in a list of instructions: what it writes goes there,
// and it moves on. Several pens may write at different places of one function.
#ifndef URFAUST_LOOPS_PEN_H
#define URFAUST_LOOPS_PEN_H

#include "compiler/loops/loops.h"

struct pen {
    struct code *code;
    struct instruction *last;
    const char *hint; // New values are named after this.
    // In a loop: a pen before it, which takes the arithmetic that is the same in every turn.
    struct pen *outside;
};

// A count and an array. Each argument is evaluated once.
#define VALUES(...) (uint32_t) COUNT_OF(((value[]){__VA_ARGS__})), ((value[]){__VA_ARGS__})

struct variable *variable_new(struct code *code, enum home home, enum type type, const char *hint,
                              const char *suffix, int length);

// pen.c: structure. What returns a pen returns one at the start of the new body.
struct pen pen_function(struct code *code, struct function *function);
// A pen that stays at this place, while the given one goes on behind all that it will write.
struct pen pen_leave_room(struct pen *pen);
struct pen pen_block(struct pen *pen, enum op op);
struct pen pen_if(struct pen *pen, value condition);
struct pen pen_for(struct pen *pen, value first, value end, value step, value *counter);
// Moves all that another pen's function holds to this place.
void pen_take(struct pen *pen, const struct function *draft);
void put_text(struct pen *pen, enum op op, const char *text);
value put_instruction(struct pen *pen, enum op op, enum shape shape, enum type type, uint32_t count,
                      const value *operands);
// The pen for arithmetic on these operands: this one, or the one outside its loop.
struct pen *pen_for_operands(struct pen *pen, uint32_t count, const value *operands);
// An operation that the table in ops.c describes: put(pen, OP_LATER, VALUES(vector, count)).
value put(struct pen *pen, enum op op, uint32_t count, const value *operands);

value put_number(struct pen *pen, enum type type, double number);
value put_int(struct pen *pen, int number);
value put_extent(struct pen *pen, const struct extent *extent);
value put_width(struct pen *pen);
value put_parameter(struct pen *pen, const char *name);

// Memory. The index is NULL unless the variable is an array.
struct variable *put_local(struct pen *pen, enum type type, bool holds_vectors, int length,
                           value first);
value put_load(struct pen *pen, struct variable *variable, value index, bool as_vector);
void put_store(struct pen *pen, struct variable *variable, value index, value stored);
value put_address(struct pen *pen, struct variable *variable, value index);
value put_load_at(struct pen *pen, value address, value index, bool as_vector);
void put_store_at(struct pen *pen, value address, value index, value stored);

// arithmetic.c. Constants are folded, and operands are converted as the primitive's typing says.
value put_primitive(struct pen *pen, enum primitive primitive, uint32_t count,
                    const value *operands);
value put_binary(struct pen *pen, enum primitive primitive, value left, value right);
value put_add(struct pen *pen, value left, value right);
value put_subtract(struct pen *pen, value left, value right);
value put_multiply(struct pen *pen, value left, value right);
// left * right + addend
value put_multiply_add(struct pen *pen, value left, value right, value addend);
value put_select(struct pen *pen, value selector, value if_zero, value otherwise);
value put_cast(struct pen *pen, value operand, enum type type);
value put_vector(struct pen *pen, value operand);
value put_keep(struct pen *pen, value operand);
value put_later(struct pen *pen, value vector, int lanes);
// The lane that lies so many before the vector's end, 1 being the last: in every lane, or alone.
value put_from_end(struct pen *pen, enum op op, value vector, int place);
// Arithmetic on counts and indices, which cannot overflow.
value put_index(struct pen *pen, enum primitive primitive, value left, value right);
value put_offset(struct pen *pen, value index, int offset);
// What a signal computes from these operands: a constant, a control, a primitive, a call...
value put_signal(struct pen *pen, const struct signal *signal, const value *operands);

// across.c: a voice's plain function once more, for the voices with these numbers, one in each
// lane. Writes nothing and returns false if it has no such form.
bool put_across(struct pen *pen, const struct function *plain, struct variable *numbers);

#endif
