// What a generated class says about itself: its controls, groups, sound files and metadata.
//
// It is read once for a program. Places in the generated struct are kept as offsets, so they serve
// every instance. The labels belong to the code that was asked.
#ifndef URFAUST_RUNTIME_INTERFACE_H
#define URFAUST_RUNTIME_INTERFACE_H

#include "runtime/jit/code.h"
#include "runtime/urfaust.h"

struct interface_control {
    urfaust_control described;
    size_t offset;
};

struct interface_sound {
    const char *url; // One file name, or {'first';'second'}.
    size_t offset;
};

struct interface {
    struct interface_control *controls;
    struct interface_sound *sounds;
    urfaust_group *groups;
    urfaust_metadata *metadata; // The program's own `declared_count` first, then the labels'.
    int control_count, sound_count, group_count, metadata_count, declared_count;
};

// Free the interface also when this fails.
bool interface_read(struct interface *interface, const struct code *code, bool double_precision,
                    struct problem *problem);

void interface_free(struct interface *interface);

#endif
