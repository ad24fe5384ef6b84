// Every name starts as the last part of its path. While names collide, each of them takes one more
// part. A path starts with the control's own number, so that in the end they all differ.
#include "compiler/emit/short_names.h"

#include "compiler/base/text.h"

#include <string.h>

struct candidate {
    const char *address;
    const char *path; // "/P3/group/name"
    const char *tail; // The slash in `path` at which the name starts.
};

typedef ARRAY(struct candidate) candidate_list;

// Unnamed parts go, and each run of other characters than letters and digits becomes one `_`.
static const char *path_of(struct context *context, const char *address, size_t number)
{
    static const char unnamed[] = "/0x00";
    struct text path = {.context = context};
    text_print(&path, "/P%zu", number);
    for (bool in_gap = false; *address; address++) {
        if (!strncmp(address, unnamed, strlen(unnamed))) {
            address += strlen(unnamed) - 1;
            continue;
        }
        char lower = (char)(*address | 0x20);
        bool is_kept = (*address >= '/' && *address <= '9') || (lower >= 'a' && lower <= 'z');
        if (is_kept && in_gap)
            text_add_char(&path, '_');
        if (is_kept)
            text_add_char(&path, *address);
        in_gap = !is_kept;
    }
    return text_string(&path);
}

static void gather(struct context *context, const struct item *item, candidate_list *candidates)
{
    if (item->control && item->control->widget->kind != WIDGET_SOUNDFILE) {
        const char *path = path_of(context, item->address, candidates->count);
        PUSH(context, *candidates, (struct candidate){item->address, path, strrchr(path, '/')});
    }
    for (size_t i = 0; i < item->items.count; i++)
        gather(context, item->items.items[i], candidates);
}

static const char *name_of(struct context *context, const struct candidate *candidate)
{
    char *name = context_copy(context, candidate->tail + 1, strlen(candidate->tail + 1));
    for (char *slash = name; (slash = strchr(slash, '/'));)
        *slash = '_';
    return name;
}

// Returns whether any name grew.
static bool lengthen_collisions(struct context *context, const candidate_list *candidates)
{
    struct map owners = {0};
    bool *collides = NEW_ARRAY(context, bool, candidates->count), grew = false;
    for (size_t i = 0; i < candidates->count; i++) {
        context_step(context);
        const char *name = name_of(context, &candidates->items[i]);
        void **owner = map_slot(context, &owners, name, strlen(name));
        if (*owner)
            collides[i] = *(bool *)*owner = true;
        *owner = &collides[i];
    }
    for (size_t i = 0; i < candidates->count; i++) {
        struct candidate *candidate = &candidates->items[i];
        if (!collides[i] || candidate->tail == candidate->path)
            continue;
        do
            candidate->tail--;
        while (*candidate->tail != '/');
        grew = true;
    }
    return grew;
}

struct map short_names_assign(struct context *context, const struct item *root)
{
    candidate_list candidates = {0};
    gather(context, root, &candidates);
    while (lengthen_collisions(context, &candidates))
        continue;
    struct map names = {0};
    for (size_t i = 0; i < candidates.count; i++) {
        const struct candidate *candidate = &candidates.items[i];
        *map_slot(context, &names, candidate->address, strlen(candidate->address)) =
            (void *)name_of(context, candidate);
    }
    return names;
}
