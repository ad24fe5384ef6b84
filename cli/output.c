// Output files that appear whole or not at all: see output.h.
#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/memory.h"
#include "cli/terminal.h"

enum { MOST_LINKS = 40 };

static struct string_list inputs;
static struct output *volatile pending; // Those with a temporary file, for the signal handler.

void output_protect(const char *path)
{
    for (size_t i = 0; i < inputs.count; i++)
        if (strcmp(inputs.items[i], path) == 0)
            return;
    string_list_add(&inputs, memory_checked(strdup(path)));
}

static bool is_input(const struct stat *file)
{
    for (size_t i = 0; i < inputs.count && S_ISREG(file->st_mode); i++) {
        const char *path = inputs.items[i];
        struct stat input;
        int failed = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &input) : stat(path, &input);
        if (!failed && input.st_dev == file->st_dev && input.st_ino == file->st_ino)
            return true;
    }
    return false;
}

static void remove_pending_and_die(int number)
{
    for (const struct output *output = pending; output; output = output->next_pending)
        unlink(output->temporary);
    signal(number, SIG_DFL);
    raise(number);
}

// A signal that the command handles, or that the shell had us ignore, is left as it is.
static void catch_fatal_signals(void)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGALRM, SIGTERM};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction action;
        if (sigaction(fatal[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL)
            signal(fatal[i], remove_pending_and_die);
    }
}

// The length of the folder part of `path`, with its last slash.
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

// The path that symbolic links lead to, which need not exist yet. NULL if they lead to an open
// descriptor, as /dev/stdout does: renaming would take the file away from its owner.
static char *follow_links(const char *path)
{
    char *current = memory_checked(strdup(path));
    for (int links = 0; links < MOST_LINKS; links++) {
        if (strncmp(current, "/dev/fd/", 8) == 0 || strncmp(current, "/proc/", 6) == 0)
            break;
        char target[PATH_MAX];
        int length = (int)readlink(current, target, sizeof target);
        if (length <= 0)
            return current;
        int kept = target[0] == '/' ? 0 : folder_length(current);
        char *next = memory_format("%.*s%.*s", kept, current, length, target);
        free(current);
        current = next;
    }
    free(current);
    return NULL;
}

static mode_t new_file_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

// `existing` describes the file to replace, if there is one.
static int open_temporary(struct output *output, const struct stat *existing)
{
    const char *destination = output->destination;
    if (existing && access(destination, W_OK) != 0)
        return -1;
    output->temporary =
        memory_format("%.*s.urfaust-XXXXXX", folder_length(destination), destination);
    catch_fatal_signals();
    output->next_pending = pending;
    pending = output;
    int descriptor = mkstemp(output->temporary);
    if (descriptor < 0)
        return -1;
    // Only root may give a file away; for anyone else the new one is simply theirs.
    bool same_owner = existing && fchown(descriptor, existing->st_uid, existing->st_gid) == 0;
    fchmod(descriptor,
           existing ? existing->st_mode & (same_owner ? 07777 : 0777) : new_file_mode());
    return descriptor;
}

static bool is_standard_output(const struct stat *file)
{
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == file->st_dev &&
           standard.st_ino == file->st_ino;
}

static int open_descriptor(struct output *output, const char *path, const struct stat *existing)
{
    if (path && (!existing || S_ISREG(existing->st_mode)))
        output->destination = follow_links(path);
    if (output->destination)
        return open_temporary(output, existing);
    if (path && !(existing && is_standard_output(existing)))
        return open(path, O_WRONLY | O_APPEND | O_NOCTTY);
    fflush(stdout);
    return dup(STDOUT_FILENO);
}

static void release(struct output *output)
{
    struct output *volatile *link = &pending;
    while (*link && *link != output)
        link = &(*link)->next_pending;
    if (*link)
        *link = output->next_pending;
    free(output->destination);
    free(output->temporary);
    *output = (struct output){.name = output->name};
}

static bool report_failure(const char *name)
{
    terminal_error("cannot write %s: %s", name, strerror(errno ? errno : EIO));
    return false;
}

bool output_open(struct output *output, const char *path)
{
    if (path && strcmp(path, "-") == 0)
        path = NULL;
    *output = (struct output){.name = path ? path : "standard output"};
    if (path && !*path) {
        terminal_error("the name of the output file is empty");
        return false;
    }
    struct stat file;
    bool exists = (path ? stat(path, &file) : fstat(STDOUT_FILENO, &file)) == 0;
    if (exists && is_input(&file)) {
        terminal_error("%s is an input, and will not be overwritten", output->name);
        return false;
    }
    int descriptor = open_descriptor(output, path, exists ? &file : NULL);
    if (descriptor < 0) {
        report_failure(output->name);
        release(output);
        return false;
    }
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    output->stream = memory_checked(fdopen(descriptor, "w"));
    return true;
}

bool output_flush(struct output *output)
{
    return (fflush(output->stream) == 0 && !ferror(output->stream)) || report_failure(output->name);
}

bool output_commit(struct output *output)
{
    bool written = !ferror(output->stream);
    written = fclose(output->stream) == 0 && written;
    output->stream = NULL;
    if (!written || (output->temporary && rename(output->temporary, output->destination) != 0)) {
        report_failure(output->name);
        output_abandon(output);
        return false;
    }
    release(output);
    return true;
}

void output_abandon(struct output *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    release(output);
}

bool output_write(const char *path, const char *text)
{
    struct output output;
    if (!output_open(&output, path))
        return false;
    fputs(text, output.stream);
    return output_commit(&output);
}

bool output_flush_standard(void)
{
    return output_flush(&(struct output){.stream = stdout, .name = "standard output"});
}
