// What a note does with a control of its voice. The runtime includes this file too.
#ifndef URFAUST_COMPILER_SIGNAL_NOTE_ROLE_H
#define URFAUST_COMPILER_SIGNAL_NOTE_ROLE_H

#include <string.h>

// prelude/plain_mix.h has the same order.
enum note_role { NOTE_NONE, NOTE_GATE, NOTE_FREQUENCY, NOTE_KEY, NOTE_GAIN, NOTE_VELOCITY };

// The label has no path and no metadata.
static inline enum note_role note_role_of(const char *label)
{
    static const struct {
        const char *label;
        enum note_role role;
    } roles[] = {{"gate", NOTE_GATE}, {"freq", NOTE_FREQUENCY}, {"key", NOTE_KEY},
                 {"gain", NOTE_GAIN}, {"vel", NOTE_VELOCITY},   {"velocity", NOTE_VELOCITY}};
    for (size_t i = 0; i < sizeof roles / sizeof *roles; i++)
        if (strcmp(label, roles[i].label) == 0)
            return roles[i].role;
    return NOTE_NONE;
}

#endif
