// Noticing that files have been saved. It compares what their names lead to, so it also sees a file
// that an editor replaced by renaming, and needs nothing of the file system.
#ifndef URFAUST_CLI_PLAY_WATCH_H
#define URFAUST_CLI_PLAY_WATCH_H

#include <stdbool.h>
#include <stddef.h>

// Start from zeros.
struct watch {
    struct watched *files;
    size_t count;
    bool unsettled;
};

// The file need not exist yet. Adding it again keeps what is known of it.
void watch_add(struct watch *watch, const char *path);

// A sweep forgets the files that have not been added since the mark.
void watch_mark(struct watch *watch);
void watch_sweep(struct watch *watch);

// True once a change has come and, as of this call, stopped: a half-written file is not reported.
bool watch_poll(struct watch *watch);

void watch_free(struct watch *watch);

#endif
