// What a host sees of a program besides its sound: the tree of controls, and the metadata.
#ifndef URFAUST_SIGNAL_INTERFACE_H
#define URFAUST_SIGNAL_INTERFACE_H

#include "compiler/signal/program.h"

// A widget, or a group of items.
struct item {
    const struct control *control; // NULL for a group.
    enum group_kind kind;
    const char *raw_label;
    struct label label;
    size_t arrival;      // Its place among its siblings before they are sorted.
    const char *url;     // Of a sound file: "{'first.wav';'second.wav'}".
    const char *address; // As in OSC: "/root/group/name".
    ARRAY(struct item *) items;
};

struct interface {
    const char *name, *file_name;
    ARRAY(struct metadatum) metadata;
    struct item *root;
};

// Whether two of the controls that the user can move have one name in one group.
bool interface_has_clash(const struct program *program);
// Fails if two controls that the user can move share an address, or one starts outside its range.
struct interface interface_build(const struct program *program,
                                 const struct declaration *declarations);

#endif
