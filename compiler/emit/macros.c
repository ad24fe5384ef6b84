// The macros of Faust's -uim, which describe the program to the preprocessor. Scripts also search
// the text for FAUST_INPUTS and its like, so each of those names appears on one line only.
#include "compiler/emit/emitter.h"

#include <ctype.h>
#include <string.h>

static const char *const kinds[] = {"BUTTON",           "CHECKBOX", "HORIZONTALSLIDER",
                                    "VERTICALSLIDER",   "NUMENTRY", "HORIZONTALBARGRAPH",
                                    "VERTICALBARGRAPH", "SOUNDFILE"};

struct lister {
    struct emitter *emitter;
    struct text calls;
    struct text rows[2]; // Of the passive and the active controls.
    int counts[2];
    struct map identifiers;
};

// The label as an identifier, with a number if an earlier control has taken that.
static const char *identifier_of(struct lister *lister, const struct item *item)
{
    struct text name = {.context = lister->emitter->context};
    for (const char *at = item->label.name; *at; at++)
        text_add_char(&name, (char)(isalnum((unsigned char)*at) ? *at : '_'));
    while (map_find(&lister->identifiers, text_string(&name), name.length))
        text_print(&name, "_%d", item->control->index + 1);
    *map_slot(name.context, &lister->identifiers, text_string(&name), name.length) = lister;
    return text_string(&name);
}

static const char *numbers_text(struct emitter *emitter, const double *numbers, size_t count)
{
    struct text text = {.context = emitter->context};
    for (size_t i = 0; i < count; i++)
        text_print(&text, ", %s", number_literal(emitter, TYPE_REAL, numbers[i]));
    return text_string(&text);
}

static void list_control(struct lister *lister, const struct item *item, const char *path)
{
    struct emitter *emitter = lister->emitter;
    const struct widget *widget = item->control->widget;
    const char *place = FORMAT(emitter, "%s, %s", string_literal(emitter, path),
                               control_zone(emitter->context, item->control));
    bool is_switch = widget_is_switch(widget->kind), is_slider = widget_is_slider(widget->kind);
    bool is_sound = widget->kind == WIDGET_SOUNDFILE, is_active = is_switch || is_slider;
    const double numbers[] = {is_slider ? widget->init : 0, is_switch ? 0 : widget->min,
                              is_switch ? 1 : widget->max, is_slider ? widget->step : is_switch};
    const char *all = numbers_text(emitter, numbers, COUNT_OF(numbers));
    const char *range = is_slider ? all : numbers_text(emitter, numbers + 1, 2);
    text_print(&lister->calls, "FAUST_ADD%s(%s%s);\n", kinds[widget->kind], place,
               is_switch || is_sound ? "" : range);
    if (is_sound)
        return;
    lister->counts[is_active]++;
    text_print(&lister->rows[is_active], " \\\n    p(%s, %s, %s%s)", kinds[widget->kind],
               identifier_of(lister, item), place, all);
}

// In a path, groups keep their metadata, as they do with the reference.
static void list_item(struct lister *lister, const struct item *item, const char *groups)
{
    if (item->control) {
        list_control(lister, item, FORMAT(lister->emitter, "%s%s", groups, item->label.name));
        return;
    }
    if (*item->raw_label)
        groups = FORMAT(lister->emitter, "%s%s/", groups, item->raw_label);
    for (size_t i = 0; i < item->items.count; i++)
        list_item(lister, item->items.items[i], groups);
}

void write_ui_macros(struct emitter *emitter, const struct program *program,
                     const struct interface *interface)
{
    struct context *context = emitter->context;
    const struct text empty = {.context = context};
    struct lister lister = {emitter, .calls = empty, .rows = {empty, empty}};
    list_item(&lister, interface->root, "");
    line(emitter, "#ifdef FAUST_UIMACROS");
    line(emitter, "#define FAUST_FILE_NAME %s", string_literal(emitter, interface->file_name));
    line(emitter, "#define FAUST_CLASS_NAME \"%s\"", context->options.class_name);
    // The misspelling is part of the interface.
    line(emitter, "#define FAUST_COMPILATION_OPIONS \"%s\"", emit_options(context));
    line(emitter, "#define FAUST_INPUTS %d", program->inputs);
    line(emitter, "#define FAUST_OUTPUTS %zu", program->outputs.count);
    line(emitter, "#define FAUST_ACTIVES %d", lister.counts[true]);
    line(emitter, "#define FAUST_PASSIVES %d", lister.counts[false]);
    text_add(&emitter->out, text_string(&lister.calls));
    line(emitter, "#define FAUST_LIST_ACTIVES(p)%s", text_string(&lister.rows[true]));
    line(emitter, "#define FAUST_LIST_PASSIVES(p)%s", text_string(&lister.rows[false]));
    line(emitter, "#endif");
    blank_line(emitter);
}
