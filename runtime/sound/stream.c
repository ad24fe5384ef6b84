// Sound through a pipe or a socket: see stream.h.
#define _GNU_SOURCE // For tee(), which copies from a pipe without emptying it.
#include "runtime/sound/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "runtime/base/clock.h"

enum { TAG_BYTES = 4 };

static bool writer_has_gone(int descriptor)
{
    struct pollfd state = {.fd = descriptor, .events = POLLRDHUP};
    return poll(&state, 1, 0) > 0;
}

// Waits for one byte, and returns how many are there.
static ssize_t peek_once(int descriptor, char tag[TAG_BYTES])
{
    ssize_t got = recv(descriptor, tag, TAG_BYTES, MSG_PEEK);
    int copy[2];
    if (got >= 0 || errno != ENOTSOCK || pipe2(copy, O_CLOEXEC) != 0)
        return got;
    got = tee(descriptor, copy[1], TAG_BYTES, 0);
    if (got > 0)
        got = read(copy[0], tag, (size_t)got);
    close(copy[0]);
    close(copy[1]);
    return got;
}

static bool peek(int descriptor, char tag[TAG_BYTES])
{
    for (;; clock_pause(0.002)) {
        bool is_last_try = writer_has_gone(descriptor);
        ssize_t got = peek_once(descriptor, tag);
        if (got <= 0 || got == TAG_BYTES || is_last_try)
            return got == TAG_BYTES;
    }
}

enum stream_need stream_need(int descriptor)
{
    static const struct {
        const char *tag;
        enum stream_need need;
    } formats[] = {{"fLaC", STREAM_REWOUND},
                   {"RF64", STREAM_WHOLE},
                   {"caff", STREAM_WHOLE},
                   {"Crea", STREAM_WHOLE}}; // Creative's VOC.
    char tag[TAG_BYTES] = "";
    bool known = peek(descriptor, tag);
    for (size_t i = 0; known && i < sizeof formats / sizeof *formats; i++)
        if (memcmp(tag, formats[i].tag, TAG_BYTES) == 0)
            return formats[i].need;
    return STREAM_AS_IT_IS;
}

static sf_count_t stream_length(void *context)
{
    (void)context;
    return SF_COUNT_MAX;
}

static sf_count_t stream_position(void *stream)
{
    return ((struct stream *)stream)->position;
}

static sf_count_t stream_seek(sf_count_t offset, int whence, void *context)
{
    struct stream *stream = context;
    sf_count_t goal = whence == SEEK_CUR ? stream->position + offset : offset;
    bool is_kept =
        goal >= 0 && goal <= stream->received && stream->received <= (int)sizeof stream->start;
    if (whence == SEEK_END || (goal != stream->position && !is_kept))
        return -1;
    return stream->position = goal;
}

static sf_count_t stream_read(void *bytes, sf_count_t count, void *context)
{
    struct stream *stream = context;
    char *to = bytes;
    sf_count_t done = 0;
    while (done < count && stream->position < stream->received)
        to[done++] = stream->start[stream->position++];
    while (done < count) {
        ssize_t got = read(stream->descriptor, to + done, (size_t)(count - done));
        if (got < 0 && errno == EINTR)
            continue;
        if (got <= 0)
            break;
        if (stream->received + got <= (int)sizeof stream->start)
            memcpy(stream->start + stream->received, to + done, (size_t)got);
        stream->position = stream->received += got;
        done += got;
    }
    return done;
}

SF_VIRTUAL_IO stream_io(void)
{
    return (SF_VIRTUAL_IO){stream_length, stream_seek, stream_read, NULL, stream_position};
}
