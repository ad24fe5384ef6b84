// Where Faust itself is installed: its libraries, architecture files and headers.
#ifndef URFAUST_BASE_OFFICIAL_H
#define URFAUST_BASE_OFFICIAL_H

// Under the prefix: the folder of the libraries and the architecture files.
#define OFFICIAL_FOLDER "/share/faust"

// What to tell a user who lacks them.
#define OFFICIAL_ADVICE "install Faust's official libraries (Debian's package faust-common)"

// The prefix that has the libraries, such as "/usr", or NULL. If URFAUST_FAUST_PREFIX is set, it is
// the only one tried.
const char *official_prefix(void);

#endif
