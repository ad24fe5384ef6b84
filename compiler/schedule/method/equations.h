// A linear cycle's equations in the loop language, for the methods that run ahead of it.
#ifndef URFAUST_SCHEDULE_METHOD_EQUATIONS_H
#define URFAUST_SCHEDULE_METHOD_EQUATIONS_H

#include "compiler/schedule/method/methods.h"

enum { DOUBLINGS = 4 }; // A scan over MOST_LANES combines lanes that are 1, 2, 4 and 8 apart.

// For a single state.
static const struct basis PLAIN_BASIS = {{{{1}}}, {{{1}}}};

// The sum of a number and a value. Kept apart, a 1 does not swallow the digits of a small value.
struct term {
    double constant;
    value rest;
};

struct term term_constant(struct pen *pen, enum type type, double constant);
value term_value(struct pen *pen, struct term term);
// `a` plus `sign` times `b`.
struct term term_add(struct pen *pen, struct term a, struct term b, double sign);
struct term term_times(struct pen *pen, struct term term, value factor);
// Each of the `count` results is a row of the matrix times the terms.
void terms_transform(struct pen *pen, const struct matrix *matrix, const struct term *terms,
                     struct term *results, int count);

// The values that a cycle's steps take from outside it.
struct equations {
    const struct cycle *cycle;
    value (*outside)[3]; // By step and operand. A quotient's third is 1 over its divisor.
};

typedef value outside_source(void *source, const struct node *node);
struct equations equations_new(struct pen *pen, const struct cycle *cycle, outside_source *fetch,
                               void *source);
// The same in a loop, from the values of its turn.
struct equations equations_of_turn(struct turn *turn, const struct cycle *cycle);
// The values of all steps for these states, with or without what is added from outside. A step that
// is not linear passes its operand on.
struct term *equations_evaluate(struct pen *pen, const struct equations *equations,
                                const struct term *states, bool is_driven);
// The next states, in the basis: those that one coordinate gives alone, or if it is OUTSIDE, those
// that the inputs give alone.
void equations_column(struct pen *pen, const struct equations *equations, const struct basis *basis,
                      int coordinate, struct term *column);

// Keeps the cycle's state in variables while a vector loop runs, in the basis, and loads them. A
// single state is a scalar; several are each in every lane.
void carry_coordinates(struct turn *turn, const struct cycle *cycle, const struct basis *basis,
                       struct variable **variables, value *loaded);

// The value if a vector has more than so many lanes, otherwise the other one.
value if_wider(struct pen *pen, int lanes, value otherwise, value then);
// Whether each value that the cycle takes from outside is whole, as far as can be told.
bool cycle_is_whole(const struct cycle *cycle);
// The cost of the cycle's operations on one vector, without its pasts.
double cycle_vector_cost(const struct cycle *cycle, int width);
// How many doublings lead to this width.
int stages_of(int width);

#endif
