// What `play` has to tell while it plays: on standard error, or kept for the panel to show.
#ifndef URFAUST_CLI_PLAY_NOTICES_H
#define URFAUST_CLI_PLAY_NOTICES_H

#include "runtime/instrument/patch.h"

// Start from zeros.
struct notices {
    bool for_panel;
    char *errors; // Of the last edit, until the next one. May have many lines.
    char *latest; // One passing remark.
    double latest_time;
};

void notices_note(struct notices *notices, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void notices_warn(struct notices *notices, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Tells a patch's errors and warnings, in the place of the last patch's.
void notices_report(struct notices *notices, const struct patch *patch);

void notices_free(struct notices *notices);

#endif
