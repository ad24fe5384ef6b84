// Names and scales of controls: see control.h.
#include "runtime/control.h"

#include <locale.h>
#include <math.h>
#include <string.h>
#include <wctype.h>

#include "compiler/base/encoding.h"

static wint_t fold(wint_t character)
{
    if (character >= 'A' && character <= 'Z')
        return character - 'A' + 'a';
    if (character < 0x80)
        return character && strchr(" #*,/?[]{}()", (int)character) ? '_' : character;
    // The host's own locale may know only ASCII, and is not ours to change.
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!unicode)
        return character;
    character = towlower_l(character, unicode);
    freelocale(unicode);
    return character;
}

static bool loosely_equal(const char *a, const char *b)
{
    while (*a && *b) {
        wint_t from_a = encoding_next(&a), from_b = encoding_next(&b);
        if (from_a != from_b && fold(from_a) != fold(from_b))
            return false;
    }
    return !*a && !*b;
}

enum control_fit control_fit(const urfaust_control *control, const char *name)
{
    if (strcmp(control->path, name) == 0)
        return FIT_EXACT_PATH;
    if (*name == '/' && loosely_equal(control->path, name))
        return FIT_LOOSE_PATH;
    enum control_fit fit = FIT_NONE;
    for (const char *slash = control->path; slash; slash = strchr(slash + 1, '/')) {
        if (strcmp(slash + 1, name) == 0)
            return FIT_EXACT_ENDING;
        if (loosely_equal(slash + 1, name + (*name == '/')))
            fit = FIT_LOOSE_ENDING;
    }
    return fit;
}

int urfaust_control_find(const urfaust_program *program, const char *name)
{
    int found = URFAUST_UNKNOWN;
    enum control_fit best = FIT_NONE;
    for (int i = 0; i < urfaust_control_count(program); i++) {
        enum control_fit fit = control_fit(urfaust_control_at(program, i), name);
        if (fit != FIT_NONE && fit >= best) {
            found = fit == best ? URFAUST_AMBIGUOUS : i;
            best = fit;
        }
    }
    return found;
}

bool control_is_switch(const urfaust_control *control)
{
    return control->kind == URFAUST_BUTTON || control->kind == URFAUST_CHECKBOX;
}

static const char *find_metadata(const urfaust_metadata *metadata, size_t count, const char *key)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(metadata[i].key, key) == 0)
            return metadata[i].value;
    return NULL;
}

const char *control_metadata(const urfaust_control *control, const char *key)
{
    return find_metadata(control->metadata, control->metadata_count, key);
}

static bool says_hidden(const urfaust_metadata *metadata, size_t count)
{
    const char *hidden = find_metadata(metadata, count, "hidden");
    return hidden && strcmp(hidden, "1") == 0;
}

bool control_is_hidden(const urfaust_control *control)
{
    for (const urfaust_group *group = control->group; group; group = group->parent)
        if (says_hidden(group->metadata, group->metadata_count))
            return true;
    return says_hidden(control->metadata, control->metadata_count);
}

static bool has_scale(const urfaust_control *control, const char *name)
{
    const char *scale = control_metadata(control, "scale");
    return scale && strcmp(scale, name) == 0;
}

static bool is_logarithmic(const urfaust_control *control)
{
    return has_scale(control, "log") && control->minimum > 0;
}

double control_clamp(const urfaust_control *control, double value)
{
    return fmin(fmax(value, control->minimum), control->maximum);
}

double control_snap(const urfaust_control *control, double value)
{
    double origin = control->initial, step = control->step;
    if (step > 0 && value > control->minimum && value < control->maximum)
        value = origin + round((value - origin) / step) * step;
    return control_clamp(control, value);
}

double control_position(const urfaust_control *control, double value)
{
    double low = control->minimum, high = control->maximum;
    if (!(high > low) || !isfinite(high - low))
        return 0;
    value = control_clamp(control, value);
    if (is_logarithmic(control))
        return log(value / low) / log(high / low);
    if (has_scale(control, "exp"))
        return (expm1(value - high) - expm1(low - high)) / -expm1(low - high);
    return (value - low) / (high - low);
}

double control_value(const urfaust_control *control, double position)
{
    double low = control->minimum, high = control->maximum;
    if (position >= 1)
        return high;
    if (position <= 0)
        return low;
    // The exponential of the value moves evenly. Taken from the top, it cannot overflow.
    if (has_scale(control, "exp"))
        return control_clamp(control, high + log1p((1 - position) * expm1(low - high)));
    if (is_logarithmic(control))
        return control_clamp(control, low * pow(high / low, position));
    return control_clamp(control, low + position * (high - low));
}
