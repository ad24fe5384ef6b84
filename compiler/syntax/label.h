// The small language inside labels: paths such as "h:Mixer/../gain", and [key:value] metadata.
#ifndef URFAUST_SYNTAX_LABEL_H
#define URFAUST_SYNTAX_LABEL_H

#include "compiler/syntax/syntax.h"

// A group with the path that leads to it. Interned; NULL is the root.
struct group {
    const struct group *parent;
    const struct symbol *label; // Raw: with its metadata.
    enum group_kind kind;
};

struct metadatum {
    const char *key, *value;
};

struct label {
    const char *name;                 // Trimmed, and possibly empty.
    ARRAY(struct metadatum) metadata; // Sorted, without repeats.
};

const struct group *label_enter(struct context *context, const struct group *parent,
                                enum group_kind kind, const struct symbol *label);

// Follows the path in a widget's label from `*group`, and returns the raw name that is left.
const struct symbol *label_follow(struct context *context, const struct group **group,
                                  const struct symbol *label);

struct label label_parse(struct context *context, const char *raw);

#endif
