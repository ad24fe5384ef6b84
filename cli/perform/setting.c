// The --set option: reading it, finding its control, and saying what is wrong with it.
#include "cli/perform/setting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/terminal.h"
#include "runtime/control.h"

enum { MOST_LISTED = 40 };

// Reads the numbers and returns the length of the name, or 0. A label may itself hold `=`.
static int split(const char *setting, struct change *change)
{
    const char *equals = strrchr(setting, '=');
    if (!equals)
        return 0;
    char *end = NULL;
    *change = (struct change){.value = strtod(equals + 1, &end)};
    if (end == equals + 1 || isnan(change->value))
        return 0;
    if (*end == '@') {
        const char *time = end + 1;
        change->seconds = strtod(time, &end);
        if (end == time || !isfinite(change->seconds) || change->seconds < 0)
            return 0;
    }
    while (equals > setting && equals[-1] == ' ')
        equals--;
    return *end ? 0 : (int)(equals - setting);
}

const char *settings_malformed(const struct string_list *settings)
{
    for (size_t i = 0; i < settings->count; i++)
        if (!split(settings->items[i], &(struct change){0}))
            return settings->items[i];
    return NULL;
}

// A meter cannot be set, so it yields to any other control that fits the name.
static int rank(const urfaust_control *control, const char *name)
{
    int fit = control_fit(control, name);
    if (fit == FIT_NONE)
        return 0;
    return control->kind == URFAUST_METER ? 1 : 1 + fit;
}

// `message`, which it frees, followed by the controls of one rank.
static char *with_candidates(char *message, const struct patch *patch, const char *name, int wanted)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = memory_checked(open_memstream(&text, &length));
    fputs(message, stream);
    int count = 0;
    for (int i = 0; i < patch_control_count(patch); i++) {
        const urfaust_control *control = patch_control(patch, i);
        if (control->kind != URFAUST_METER && rank(control, name) == wanted &&
            ++count <= MOST_LISTED)
            fprintf(stream, "\n  %s  (%.15g to %.15g)", control->path, control->minimum,
                    control->maximum);
    }
    if (count == 0)
        fputs(" none", stream);
    if (count > MOST_LISTED)
        fprintf(stream, "\n  and %d more", count - MOST_LISTED);
    fclose(stream);
    free(message);
    return memory_checked(text);
}

static char *find(const struct patch *patch, const char *name, int *found)
{
    int best = 0, ties = 0;
    for (int i = 0; i < patch_control_count(patch); i++) {
        int this = rank(patch_control(patch, i), name);
        ties = this > best ? 0 : ties + (this == best);
        if (this > best) {
            best = this;
            *found = i;
        }
    }
    if (best == 0)
        return with_candidates(
            memory_format("--set: unknown control `%s`; the program's controls are:", name), patch,
            name, 0);
    if (patch_control(patch, *found)->kind == URFAUST_METER)
        return memory_format("--set: `%s` is a bargraph, which only the program can set", name);
    if (ties > 0)
        return with_candidates(
            memory_format("--set: `%s` is ambiguous; give more of one of these paths:", name),
            patch, name, best);
    return NULL;
}

// In single precision a bound has been rounded, and a value that rounds to it is that bound.
static char *check_range(const urfaust_control *control, double value)
{
    double nearest = control_clamp(control, value);
    if ((float)nearest == (float)value)
        return NULL;
    return memory_format("--set: %.15g is out of range for %s, which goes from %.15g to %.15g",
                         value, control->path, control->minimum, control->maximum);
}

char *setting_resolve(const char *setting, const struct patch *patch, struct change *change)
{
    char *name = memory_format("%.*s", split(setting, change), setting);
    char *message = find(patch, name, &change->control);
    free(name);
    return message ? message : check_range(patch_control(patch, change->control), change->value);
}

void setting_insert(struct change *changes, size_t count, struct change change)
{
    for (; count > 0 && changes[count - 1].seconds > change.seconds; count--)
        changes[count] = changes[count - 1];
    changes[count] = change;
}

struct change *settings_resolve(const struct string_list *settings, const struct patch *patch)
{
    struct change *changes = memory_checked(calloc(settings->count + 1, sizeof *changes));
    for (size_t i = 0; i < settings->count; i++) {
        struct change change = {0};
        char *message = setting_resolve(settings->items[i], patch, &change);
        if (message) {
            terminal_error("%s", message);
            free(message);
            free(changes);
            return NULL;
        }
        setting_insert(changes, i, change);
    }
    return changes;
}
