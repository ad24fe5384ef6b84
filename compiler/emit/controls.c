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

const char *emit_options(struct context *context)
{
    const urfaust_options *options = &context->options;
    return text_format(context, "-lang c -%s -ftz %d%s",
                       options->double_precision ? "double" : "single", options->flush_to_zero,
                       options->scalar ? " -scal" : "");
}

void write_metadata(struct emitter *emitter, const struct interface *interface)
{
    line(emitter, "void metadata@(MetaGlue *m)");
    line(emitter, "{");
    line(emitter, "m->declare(m->metaInterface, \"compile_options\", \"%s\");",
         emit_options(emitter->context));
    for (size_t i = 0; i < interface->metadata.count; i++)
        line(emitter, "m->declare(m->metaInterface, %s, %s);",
             string_literal(emitter, interface->metadata.items[i].key),
             string_literal(emitter, interface->metadata.items[i].value));
    line(emitter, "}");
    blank_line(emitter);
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
        text_print(&rest, "%s, ", string_literal(emitter, item->url));
    text_add(&rest, zone);
    for (size_t i = !is_input; has_range && i < COUNT_OF(numbers) - !is_input; i++)
        text_print(&rest, ", (FAUSTFLOAT)%s", number_literal(emitter, TYPE_REAL, numbers[i]));
    line(emitter, "ui->add%s(ui->uiInterface, %s, %s);", adders[widget->kind], label,
         text_string(&rest));
}

static void write_item(struct emitter *emitter, const struct item *item)
{
    static const char *const openers[] = {"Vertical", "Horizontal", "Tab"};
    const char *label = string_literal(emitter, item->label.name);
    const char *zone = item->control ? FORMAT(emitter, "&dsp->%s%s",
                                              control_is_input(item->control) ? "controls." : "",
                                              emitter->control_names[item->control->index])
                                     : "0";
    bool is_sound = item->control && item->control->widget->kind == WIDGET_SOUNDFILE;
    for (size_t i = 0; !is_sound && i < item->label.metadata.count; i++)
        line(emitter, "ui->declare(ui->uiInterface, %s, %s, %s);", zone,
             string_literal(emitter, item->label.metadata.items[i].key),
             string_literal(emitter, item->label.metadata.items[i].value));
    if (item->control) {
        write_widget(emitter, item, label, zone);
        return;
    }
    line(emitter, "ui->open%sBox(ui->uiInterface, %s);", openers[item->kind], label);
    for (size_t i = 0; i < item->items.count; i++)
        write_item(emitter, item->items.items[i]);
    line(emitter, "ui->closeBox(ui->uiInterface);");
}

void write_user_interface(struct emitter *emitter, const struct interface *interface)
{
    const struct program *program = emitter->schedule->program;
    line(emitter, "void instanceResetUserInterface@(@ *dsp)");
    line(emitter, "{");
    line(emitter, "(void)dsp;");
    for (size_t i = 0; i < program->controls.count; i++)
        if (control_is_input(program->controls.items[i]))
            line(emitter, "dsp->controls.%s = (FAUSTFLOAT)%s;", emitter->control_names[i],
                 number_literal(emitter, TYPE_REAL, program->controls.items[i]->widget->init));
    line(emitter, "}");
    blank_line(emitter);
    line(emitter, "void buildUserInterface@(@ *dsp, UIGlue *ui)");
    line(emitter, "{");
    line(emitter, "(void)dsp;");
    write_item(emitter, interface->root);
    line(emitter, "}");
    blank_line(emitter);
}
