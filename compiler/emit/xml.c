// The description that Faust's -xml gives: metadata, the widgets in two lists, and their layout.
#include "compiler/emit/emit.h"

#include "compiler/base/encoding.h"
#include "compiler/base/text.h"
#include "compiler/emit/host.h"

#include <math.h>
#include <string.h>

struct describer {
    struct text widgets[2]; // The passive and the active ones.
    int counts[2];
    struct text layout;
};

// XML has no way to write most control characters.
static void add_escaped(struct text *out, const char *string)
{
    while (*string) {
        const char *start = string;
        uint32_t code = encoding_next(&string);
        if (code == '<' || code == '>' || code == '&')
            text_add(out, code == '&' ? "&amp;" : code == '<' ? "&lt;" : "&gt;");
        else if (code == '"')
            text_add(out, "&quot;");
        else if (code < ' ')
            text_add_char(out, ' ');
        else if (code >= 0xFFFD && code <= 0xFFFF)
            text_add(out, "&#xFFFD;");
        else
            text_append(out, start, (size_t)(string - start));
    }
}

static void indent(struct text *out, int depth)
{
    while (depth-- > 0)
        text_add_char(out, '\t');
}

static void add_element(struct text *out, int depth, const char *tag, const char *content)
{
    indent(out, depth);
    text_print(out, "<%s>", tag);
    add_escaped(out, content);
    text_print(out, "</%s>\n", tag);
}

static void add_number(struct text *out, const char *tag, double value)
{
    struct text number = {.context = out->context};
    text_add_real(&number, fmax(-1e308, fmin(value, 1e308)), false);
    add_element(out, 4, tag, text_string(&number));
}

static void add_metadatum(struct text *out, int depth, struct metadatum datum)
{
    indent(out, depth);
    text_add(out, "<meta key=\"");
    add_escaped(out, datum.key);
    text_add(out, "\">");
    add_escaped(out, datum.value);
    text_add(out, "</meta>\n");
}

static void add_widget(struct text *out, const struct item *item, int id)
{
    const struct widget *widget = item->control->widget;
    text_print(out, "\t\t\t<widget type=\"%s\" id=\"%d\">\n", widget_spellings[widget->kind], id);
    add_element(out, 4, "label", item->label.name);
    add_element(out, 4, "varname", control_zone(out->context, item->control));
    if (widget_is_slider(widget->kind))
        add_number(out, "init", widget->init);
    if (!widget_is_switch(widget->kind) && widget->kind != WIDGET_SOUNDFILE) {
        add_number(out, "min", widget->min);
        add_number(out, "max", widget->max);
    }
    if (widget_is_slider(widget->kind))
        add_number(out, "step", widget->step);
    for (size_t i = 0; i < item->label.metadata.count; i++)
        add_metadatum(out, 4, item->label.metadata.items[i]);
    text_add(out, "\t\t\t</widget>\n");
}

static void add_item(struct describer *describer, int depth, const struct item *item)
{
    struct text *layout = &describer->layout;
    indent(layout, depth);
    if (item->control) {
        bool is_active =
            control_is_input(item->control) || item->control->widget->kind == WIDGET_SOUNDFILE;
        describer->counts[is_active]++;
        int id = describer->counts[false] + describer->counts[true];
        add_widget(&describer->widgets[is_active], item, id);
        text_print(layout, "<widgetref id=\"%d\" />\n", id);
        return;
    }
    text_print(layout, "<group type=\"%s\">\n", group_spellings[item->kind]);
    // Tools leave a group with this label out of a control's path.
    add_element(layout, depth + 1, "label", *item->raw_label ? item->label.name : "0x00");
    for (size_t i = 0; i < item->items.count; i++)
        add_item(describer, depth + 1, item->items.items[i]);
    indent(layout, depth);
    text_add(layout, "</group>\n");
}

static void add_head(struct text *out, const struct program *program,
                     const struct interface *interface)
{
    static const char *const tags[] = {"name", "author", "copyright", "license", "version"};
    bool *has_tag = NEW_ARRAY(out->context, bool, interface->metadata.count);
    for (size_t tag = 0; tag < COUNT_OF(tags); tag++) {
        size_t i = 0;
        while (i < interface->metadata.count &&
               strcmp(interface->metadata.items[i].key, tags[tag]) != 0)
            i++;
        bool is_declared = i < interface->metadata.count;
        if (is_declared)
            has_tag[i] = true;
        add_element(out, 1, tags[tag], is_declared ? interface->metadata.items[i].value : "");
    }
    add_element(out, 1, "classname", out->context->options.class_name);
    text_print(out, "\t<inputs>%d</inputs>\n\t<outputs>%zu</outputs>\n", program->inputs,
               program->outputs.count);
    add_metadatum(out, 1, (struct metadatum){"compile_options", emit_options(out->context)});
    for (size_t i = 0; i < interface->metadata.count; i++)
        if (!has_tag[i])
            add_metadatum(out, 1, interface->metadata.items[i]);
}

const char *emit_xml(const struct program *program, const struct interface *interface)
{
    struct text out = {.context = program->graph->context};
    struct describer describer = {{out, out}, .layout = out};
    add_item(&describer, 3, interface->root);
    text_add(&out, "<faust>\n");
    add_head(&out, program, interface);
    text_add(&out, "\t<ui>\n");
    for (int is_active = 1; is_active >= 0; is_active--) {
        const char *list = is_active ? "activewidgets" : "passivewidgets";
        text_print(&out, "\t\t<%s>\n\t\t\t<count>%d</count>\n%s\t\t</%s>\n", list,
                   describer.counts[is_active], text_string(&describer.widgets[is_active]), list);
    }
    text_print(&out, "\t\t<layout>\n%s\t\t</layout>\n", text_string(&describer.layout));
    text_add(&out, "\t</ui>\n</faust>\n");
    return text_string(&out);
}
