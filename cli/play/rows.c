// The panel's list of groups and controls: see rows.h.
#include "cli/play/rows.h"

#include <stdlib.h>
#include <string.h>

#include "cli/memory.h"
#include "runtime/control.h"

static void add(struct rows *rows, struct row row)
{
    bool full = (rows->count & (rows->count - 1)) == 0; // Its room doubles at each power of two.
    if (full)
        rows->row = memory_checked(realloc(rows->row, (2 * (size_t)rows->count + 1) * sizeof row));
    rows->row[rows->count++] = row;
}

static const char *shown_label(const char *label)
{
    return strcmp(label, "0x00") == 0 ? "" : label; // Faust's spelling of "no name".
}

static bool is_inside(const urfaust_group *inner, const urfaust_group *outer)
{
    while (inner && inner != outer)
        inner = inner->parent;
    return inner != NULL;
}

// Adds the headings that `previous` has not brought already. Returns the depth inside `group`.
static int add_headings(struct rows *rows, const urfaust_group *group,
                        const urfaust_group *previous)
{
    if (!group)
        return 0;
    int depth = add_headings(rows, group->parent, previous);
    if (!*shown_label(group->label))
        return depth;
    if (!is_inside(previous, group))
        add(rows, (struct row){group->label, depth, -1});
    return depth + 1;
}

struct rows rows_list(const struct patch *patch)
{
    struct rows rows = {0};
    const urfaust_group *previous = NULL;
    for (int i = 0; i < patch_control_count(patch); i++) {
        const urfaust_control *control = patch_control(patch, i);
        if (control_is_hidden(control))
            continue;
        int depth = add_headings(&rows, control->group, previous);
        add(&rows, (struct row){shown_label(control->label), depth, i});
        previous = control->group;
    }
    return rows;
}
