// Sound that comes through a pipe or a socket. libsndfile reads most formats from one, but refuses
// or misreads those in which it wants to seek.
#ifndef URFAUST_RUNTIME_SOUND_STREAM_H
#define URFAUST_RUNTIME_SOUND_STREAM_H

#include <sndfile.h>

enum stream_need {
    STREAM_AS_IT_IS,
    STREAM_REWOUND, // It goes back to the start once: read it through `stream_io`.
    STREAM_WHOLE,   // It goes to and fro: copy it to a file first.
};

// Waits for the first bytes, and leaves them unread.
enum stream_need stream_need(int descriptor);

// Start from zeros and the descriptor.
struct stream {
    int descriptor;
    sf_count_t position, received;
    char start[64]; // The part that can be read again.
};

// Its context is a `struct stream`.
SF_VIRTUAL_IO stream_io(void);

#endif
