// The functions that tell a host about the program: its metadata and its tree of controls.
#include "compiler/emit/emitter.h"

bool control_is_input(const struct control *control)
{
    return widget_is_slider(control->widget->kind) || widget_is_switch(control->widget->kind);
}

size_t count_input_controls(const struct program *program)
{
    size_t count = 0;
    for (size_t i = 0; i < program->controls.count; i++)
        count += control_is_input(program->controls.items[i]);
    return count;
}

const char *control_name(struct context *context, const struct control *control)
{
    struct emitter namer = {.context = context, .names = control->index};
    return fresh_name(&namer, label_parse(context, control->label->text).name, "");
}

const char *control_zone(struct context *context, const struct control *control)
{
    return text_format(context, "%s%s%s", context->options.cpp ? CPP_INSTANCE "." : "",
                       control_is_input(control) ? "controls." : "",
                       control_name(context, control));
}

const char *emit_options(struct context *context)
{
    const urfaust_options *options = &context->options;
    return text_format(context, "-lang %s -%s -ftz %d%s", options->cpp ? "cpp" : "c",
                       options->double_precision ? "double" : "single", options->flush_to_zero,
                       options->scalar ? " -scal" : "");
}

// What a call through the glue of C passes first, and a method does not.
static const char *receiver(const struct emitter *emitter, const char *in_c)
{
    return emitter->context->options.cpp ? "" : in_c;
}

void write_metadata_calls(struct emitter *emitter, const struct interface *interface)
{
    const char *self = receiver(emitter, "m->metaInterface, ");
    line(emitter, "m->declare(%s\"compile_options\", \"%s\");", self,
         emit_options(emitter->context));
    for (size_t i = 0; i < interface->metadata.count; i++)
        line(emitter, "m->declare(%s%s, %s);", self,
             string_literal(emitter, interface->metadata.items[i].key),
             string_literal(emitter, interface->metadata.items[i].value));
}

static void write_widget(struct emitter *emitter, const struct item *item, const char *label,
                         const char *zone)
{
    static const char *const adders[] = {"Button",           "CheckButton", "HorizontalSlider",
                                         "VerticalSlider",   "NumEntry",    "HorizontalBargraph",
                                         "VerticalBargraph", "Soundfile"};
    const struct widget *widget = item->control->widget;
    bool is_input = control_is_input(item->control),
         has_range = !widget_is_switch(widget->kind) && widget->kind != WIDGET_SOUNDFILE;
    const double numbers[] = {widget->init, widget->min, widget->max, widget->step};
    struct text rest = {.context = emitter->context};
    if (widget->kind == WIDGET_SOUNDFILE)
        text_print(&rest, "%s, %s", string_literal(emitter, item->url),
                   emitter->context->options.cpp ? "(Soundfile **)" : ""); // Maybe a namespace's.
    text_add(&rest, zone);
    for (size_t i = !is_input; has_range && i < COUNT_OF(numbers) - !is_input; i++)
        text_print(&rest, ", (FAUSTFLOAT)%s", number_literal(emitter, TYPE_REAL, numbers[i]));
    line(emitter, "ui->add%s(%s%s, %s);", adders[widget->kind],
         receiver(emitter, "ui->uiInterface, "), label, text_string(&rest));
}

void write_item_calls(struct emitter *emitter, const struct item *item)
{
    static const char *const openers[] = {"Vertical", "Horizontal", "Tab"};
    const char *self = receiver(emitter, "ui->uiInterface, ");
    const char *label = string_literal(emitter, item->label.name);
    const char *zone = item->control ? FORMAT(emitter, "&%s%s", receiver(emitter, "dsp->"),
                                              control_zone(emitter->context, item->control))
                                     : "0";
    bool is_sound = item->control && item->control->widget->kind == WIDGET_SOUNDFILE;
    for (size_t i = 0; !is_sound && i < item->label.metadata.count; i++)
        line(emitter, "ui->declare(%s%s, %s, %s);", self, zone,
             string_literal(emitter, item->label.metadata.items[i].key),
             string_literal(emitter, item->label.metadata.items[i].value));
    if (item->control) {
        write_widget(emitter, item, label, zone);
        return;
    }
    line(emitter, "ui->open%sBox(%s%s);", openers[item->kind], self, label);
    for (size_t i = 0; i < item->items.count; i++)
        write_item_calls(emitter, item->items.items[i]);
    line(emitter, "ui->closeBox(%s);", receiver(emitter, "ui->uiInterface"));
}

void write_control_functions(struct emitter *emitter, const struct program *program,
                             const struct interface *interface)
{
    line(emitter, "void instanceResetUserInterface@(@ *dsp)");
    line(emitter, "{");
    line(emitter, "(void)dsp;");
    for (size_t i = 0; i < program->controls.count; i++) {
        const struct control *control = program->controls.items[i];
        if (control_is_input(control))
            line(emitter, "dsp->controls.%s = (FAUSTFLOAT)%s;",
                 control_name(emitter->context, control),
                 number_literal(emitter, TYPE_REAL, control->widget->init));
    }
    line(emitter, "}");
    blank_line(emitter);
    if (emitter->context->options.cpp)
        return;
    line(emitter, "void metadata@(MetaGlue *m)");
    line(emitter, "{");
    write_metadata_calls(emitter, interface);
    line(emitter, "}");
    blank_line(emitter);
    line(emitter, "void buildUserInterface@(@ *dsp, UIGlue *ui)");
    line(emitter, "{");
    line(emitter, "(void)dsp;");
    write_item_calls(emitter, interface->root);
    line(emitter, "}");
    blank_line(emitter);
}
