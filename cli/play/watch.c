// Noticing that files have been saved: see watch.h.
#include "cli/play/watch.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/memory.h"

struct watched {
    char *path;
    struct stat seen; // Zeros while the file is missing.
    bool wanted;
};

static struct stat look_at(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 ? file : (struct stat){0};
}

static bool same_version(const struct stat *a, const struct stat *b)
{
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

void watch_add(struct watch *watch, const char *path)
{
    for (size_t i = 0; i < watch->count; i++)
        if (strcmp(watch->files[i].path, path) == 0) {
            watch->files[i].wanted = true;
            return;
        }
    watch->files = memory_checked(realloc(watch->files, (watch->count + 1) * sizeof *watch->files));
    watch->files[watch->count++] =
        (struct watched){memory_checked(strdup(path)), look_at(path), true};
}

void watch_mark(struct watch *watch)
{
    for (size_t i = 0; i < watch->count; i++)
        watch->files[i].wanted = false;
}

void watch_sweep(struct watch *watch)
{
    size_t kept = 0;
    for (size_t i = 0; i < watch->count; i++) {
        struct watched file = watch->files[i];
        if (file.wanted)
            watch->files[kept++] = file;
        else
            free(file.path);
    }
    watch->count = kept;
}

bool watch_poll(struct watch *watch)
{
    bool changed = false;
    for (size_t i = 0; i < watch->count; i++) {
        struct stat now = look_at(watch->files[i].path);
        changed |= !same_version(&now, &watch->files[i].seen);
        watch->files[i].seen = now;
    }
    bool settled = watch->unsettled && !changed;
    watch->unsettled = changed;
    return settled;
}

void watch_free(struct watch *watch)
{
    for (size_t i = 0; i < watch->count; i++)
        free(watch->files[i].path);
    free(watch->files);
}
