// Temporary files: see scratch.h.
#include "runtime/base/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *scratch_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && folder[0] == '/' ? folder : "/tmp";
}

int scratch_open(struct problem *problem)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/urfaust-XXXXXX", scratch_folder());
    int descriptor = mkstemp(path);
    if (descriptor < 0) {
        problem_set(problem, "cannot make a file in %s: %s", scratch_folder(), strerror(errno));
        return -1;
    }
    unlink(path);
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    return descriptor;
}

static int write_all(int to, const char *bytes, ssize_t count)
{
    for (ssize_t done = 0; done < count;) {
        ssize_t written = write(to, bytes + done, (size_t)(count - done));
        if (written > 0)
            done += written;
        else if (written == 0 || errno != EINTR)
            return written ? errno : EIO;
    }
    return 0;
}

int scratch_copy(int to, int from)
{
    char bytes[1 << 16];
    int error = 0;
    for (ssize_t got = 1; got != 0 && !error;) {
        got = read(from, bytes, sizeof bytes);
        error = got >= 0 ? write_all(to, bytes, got) : errno == EINTR ? 0 : errno;
    }
    return error;
}
