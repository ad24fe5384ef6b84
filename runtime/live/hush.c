// Keeping the sound libraries' chatter off the screen: see hush.h.
#include "runtime/live/hush.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

// Returns a copy of what the descriptor was, or -1.
static int divert(int descriptor)
{
    int saved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    int nowhere = saved >= 0 ? open("/dev/null", O_WRONLY | O_CLOEXEC) : -1;
    if (nowhere >= 0) {
        dup2(nowhere, descriptor);
        close(nowhere);
    }
    return saved;
}

static void restore(int descriptor, int saved)
{
    if (saved >= 0) {
        dup2(saved, descriptor);
        close(saved);
    }
}

struct hush hush_begin(void)
{
    fflush(NULL);
    return (struct hush){.output = divert(STDOUT_FILENO), .errors = divert(STDERR_FILENO)};
}

void hush_end(struct hush hush)
{
    fflush(NULL);
    restore(STDOUT_FILENO, hush.output);
    restore(STDERR_FILENO, hush.errors);
}

static void ignore(void)
{
}

void hush_sound_libraries(void *library)
{
    static const char *const setters[] = {"snd_lib_error_set_handler", "jack_set_error_function",
                                          "jack_set_info_function"};
    for (size_t i = 0; i < sizeof setters / sizeof *setters; i++) {
        void (*set)(void (*)(void)) = (void (*)(void (*)(void)))dlsym(library, setters[i]);
        if (set)
            set(ignore);
    }
}
