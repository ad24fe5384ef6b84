// The --set option: NAME=VALUE[@SECONDS].
#ifndef URFAUST_CLI_PERFORM_SETTING_H
#define URFAUST_CLI_PERFORM_SETTING_H

#include "cli/memory.h"
#include "runtime/instrument/score.h"

// clang-format off
#define SETTING_OPTION(target) \
    {"--set", "NAME=VALUE[@SECONDS]", "set a control, at the start or later; repeatable", \
     .list = (target)}
// clang-format on

// The first of the settings that does not have this form, or NULL.
const char *settings_malformed(const struct string_list *settings);

// Turns one well-formed setting into a change. Returns NULL, or a message that the caller frees.
char *setting_resolve(const char *setting, const struct patch *patch, struct change *change);

// Inserts `change` into a list of `count` that has room for it, after all that are not later.
void setting_insert(struct change *changes, size_t count, struct change change);

// All the settings in order of time, for the caller to free; or NULL after printing an error.
struct change *settings_resolve(const struct string_list *settings, const struct patch *patch);

#endif
