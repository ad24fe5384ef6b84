// The products of a schedule.
#ifndef URFAUST_EMIT_EMIT_H
#define URFAUST_EMIT_EMIT_H

#include "compiler/schedule/schedule.h"
#include "compiler/signal/interface.h"

const char *emit_c(const struct schedule *schedule, const struct interface *interface);
const char *emit_json(const struct program *program, const struct interface *interface);
const char *emit_xml(const struct program *program, const struct interface *interface);
const char *emit_explanation(const struct schedule *schedule);

// The options that shape the C, as Faust's flags.
const char *emit_options(struct context *context);

#endif
