// The description that Faust's -json gives: channel counts, metadata and the tree of controls.
#include "compiler/emit/emit.h"

#include "compiler/base/encoding.h"
#include "compiler/base/text.h"
#include "compiler/emit/short_names.h"

#include <math.h>
#include <string.h>

static void add_string(struct text *out, const char *string)
{
    text_add_char(out, '"');
    char bytes[ENCODING_LONGEST_JSON];
    while (*string)
        text_append(out, bytes, encoding_put_json(bytes, encoding_next(&string)));
    text_add_char(out, '"');
}

static void add_key(struct text *out, int depth, const char *key)
{
    text_print(out, "%s\n%*s\"%s\": ", out->bytes[out->length - 1] == '{' ? "" : ",", 2 * depth, "",
               key);
}

static void add_text_field(struct text *out, int depth, const char *key, const char *value)
{
    add_key(out, depth, key);
    add_string(out, value);
}

// Six digits, as the reference has them.
static void add_number_field(struct text *out, int depth, const char *key, double value)
{
    add_key(out, depth, key);
    text_print(out, "%g", fmax(-1e308, fmin(value, 1e308)));
}

static void add_metadata(struct text *out, int depth, const struct metadatum *metadata,
                         size_t count)
{
    add_key(out, depth, "meta");
    text_add_char(out, '[');
    for (size_t i = 0; i < count; i++) {
        text_print(out, "%s\n%*s{ ", i ? "," : "", 2 * depth + 2, "");
        add_string(out, metadata[i].key);
        text_add(out, ": ");
        add_string(out, metadata[i].value);
        text_add(out, " }");
    }
    text_print(out, "\n%*s]", 2 * depth, "");
}

static void add_widget(struct text *out, int depth, const struct item *item,
                       const struct map *short_names)
{
    const struct widget *widget = item->control->widget;
    if (widget->kind == WIDGET_SOUNDFILE)
        add_text_field(out, depth, "url", item->url);
    else
        add_text_field(out, depth, "shortname",
                       map_find(short_names, item->address, strlen(item->address)));
    add_text_field(out, depth, "address", item->address);
    if (widget->kind == WIDGET_SOUNDFILE)
        return;
    if (item->label.metadata.count)
        add_metadata(out, depth, item->label.metadata.items, item->label.metadata.count);
    if (widget_is_switch(widget->kind))
        return;
    if (widget_is_slider(widget->kind))
        add_number_field(out, depth, "init", widget->init);
    add_number_field(out, depth, "min", widget->min);
    add_number_field(out, depth, "max", widget->max);
    if (widget_is_slider(widget->kind))
        add_number_field(out, depth, "step", widget->step);
}

static void add_items(struct text *out, int depth, struct item *const *items, size_t count,
                      const struct map *short_names)
{
    text_add_char(out, '[');
    for (size_t i = 0; i < count; i++) {
        const struct item *item = items[i];
        text_print(out, "%s\n%*s{", i ? "," : "", 2 * depth + 2, "");
        add_text_field(out, depth + 2, "type",
                       item->control ? widget_spellings[item->control->widget->kind]
                                     : group_spellings[item->kind]);
        add_text_field(out, depth + 2, "label", item->label.name);
        if (item->control) {
            add_widget(out, depth + 2, item, short_names);
        } else {
            if (item->label.metadata.count)
                add_metadata(out, depth + 2, item->label.metadata.items,
                             item->label.metadata.count);
            add_key(out, depth + 2, "items");
            add_items(out, depth + 2, item->items.items, item->items.count, short_names);
        }
        text_print(out, "\n%*s}", 2 * depth + 2, "");
    }
    text_print(out, "\n%*s]", 2 * depth, "");
}

static void add_library_list(struct text *out)
{
    add_key(out, 1, "library_list");
    text_add_char(out, '[');
    for (size_t i = 1; i < out->context->sources.count; i++) {
        text_add(out, i > 1 ? ", " : "");
        add_string(out, out->context->sources.items[i]->path);
    }
    text_add_char(out, ']');
}

const char *emit_json(const struct program *program, const struct interface *interface)
{
    struct text out = {.context = program->graph->context};
    text_add_char(&out, '{');
    add_text_field(&out, 1, "name", interface->name);
    add_text_field(&out, 1, "filename", interface->file_name);
    add_text_field(&out, 1, "version", URFAUST_VERSION);
    add_text_field(&out, 1, "compile_options", emit_options(out.context));
    add_library_list(&out);
    add_key(&out, 1, "inputs");
    text_add_integer(&out, program->inputs);
    add_key(&out, 1, "outputs");
    text_add_integer(&out, (long)program->outputs.count);
    add_metadata(&out, 1, interface->metadata.items, interface->metadata.count);
    add_key(&out, 1, "ui");
    const struct map short_names = short_names_assign(out.context, interface->root);
    add_items(&out, 1, &interface->root, 1, &short_names);
    text_add(&out, "\n}\n");
    return text_string(&out);
}
