// When each signal of a program with `control` is needed.
#ifndef URFAUST_SIGNAL_NEED_H
#define URFAUST_SIGNAL_NEED_H

#include "compiler/signal/signal.h"

// A formula of conditions. Each implies its `outer` one, so they form a tree whose root is
// "always".
struct need {
    enum { NEED_ALWAYS, NEED_WHILE, NEED_EITHER } kind;
    const struct need *outer;
    int depth;
    union {
        struct signal *condition;     // While the outer need holds and this is not zero.
        const struct need *either[2]; // While one of these holds.
    };
};

// By position in the walk, which must be the latest and must not enter tables.
const struct need **need_find(struct graph *graph, const signal_list *walk,
                              const signal_list *roots);

#endif
