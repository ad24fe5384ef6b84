// The `shortname` of each control in the JSON: the end of its address that tells it from the rest,
// as an identifier. Hosts use it to name parameters, so it is spelled as the reference spells it.
#ifndef URFAUST_EMIT_SHORT_NAMES_H
#define URFAUST_EMIT_SHORT_NAMES_H

#include "compiler/signal/interface.h"

// A map from each control's address to its short name. Sound files have none.
struct map short_names_assign(struct context *context, const struct item *root);

#endif
