// Boxes that are written with compile-time constants: routes, waveforms, widgets and their labels.
#include "compiler/box/evaluator.h"

#include <math.h>
#include <string.h>

enum { WIDEST_LABEL_NUMBER = 4 };

static struct number constant_of(struct evaluator *evaluator, struct box *box, struct span span,
                                 const char *what)
{
    struct number number;
    if (!apply_is_constant(evaluator, box, &number))
        advice_not_constant(evaluator, span, apply_diagram(evaluator, box), what);
    return number;
}

struct number literal_constant(struct evaluator *evaluator, const struct syntax *node,
                               struct scope *scope, const char *what)
{
    return constant_of(evaluator, evaluate(evaluator, node, scope), node->span, what);
}

static int count_between(struct evaluator *evaluator, const struct syntax *node,
                         struct scope *scope, const char *what, int least, int most)
{
    double count = trunc(literal_constant(evaluator, node, scope, what).value);
    if (!(count >= least && count <= most))
        diagnostic_fail(evaluator->context, evaluator_origin(evaluator, node->span),
                        "%s must lie between %d and the limit of %d, but is %.0f", what, least,
                        most, count);
    return (int)count;
}

static const char name_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

// Reads what follows a '%', and returns where the label goes on.
static const char *fill_in(struct evaluator *evaluator, struct text *label, const char *after,
                           const struct syntax *node, struct scope *scope)
{
    const char *start = after;
    int width = 0;
    for (; *start >= '0' && *start <= '9'; start++)
        width = width > WIDEST_LABEL_NUMBER ? width : width * 10 + (*start - '0');
    bool braces = *start == '{';
    start += braces;
    size_t length = strspn(start, name_characters);
    if (!length) {
        text_add_char(label, '%');
        return after;
    }
    const struct symbol *name = context_symbol(evaluator->context, start, length);
    struct box *value = scope_lookup(evaluator, scope, name, node->span);
    if (!value)
        diagnostic_fail(evaluator->context, evaluator_origin(evaluator, node->span),
                        "'%%%s' in this label stands for the value of '%s', which is not defined; "
                        "write %%{i} to end a name, or a space after a plain %%",
                        name->text, name->text);
    struct number number = constant_of(evaluator, value, node->span, "a value in a label");
    text_print(label, "%*d", width < WIDEST_LABEL_NUMBER ? width : WIDEST_LABEL_NUMBER,
               primitive_truncate(number.value));
    return start + length + (braces && start[length] == '}');
}

const struct symbol *literal_label(struct evaluator *evaluator, const struct syntax *node,
                                   struct scope *scope)
{
    const char *rest = node->name->text;
    if (!strchr(rest, '%'))
        return node->name;
    struct text label = {.context = evaluator->context};
    while (*rest) {
        if (*rest == '%')
            rest = fill_in(evaluator, &label, rest + 1, node, scope);
        else
            text_add_char(&label, *rest++);
    }
    return context_symbol(evaluator->context, text_string(&label), label.length);
}

struct box *literal_route(struct evaluator *evaluator, const struct syntax *node,
                          struct scope *scope)
{
    struct context *context = evaluator->context;
    int inputs =
        count_between(evaluator, node->parts[0], scope, "the number of inputs", 0, LIMIT_CHANNELS);
    int outputs =
        count_between(evaluator, node->parts[1], scope, "the number of outputs", 0, LIMIT_CHANNELS);
    struct box *pairs = node->count > 2
                            ? apply_diagram(evaluator, evaluate(evaluator, node->parts[2], scope))
                            : box_bus(evaluator, 0);
    struct number *ends = NEW_ARRAY(context, struct number, (size_t)pairs->outputs);
    if (pairs->inputs || !evaluator->oracle.fold(evaluator->oracle.state, pairs, ends))
        diagnostic_fail(context, evaluator_origin(evaluator, node->parts[2]->span),
                        "the connections of a route must be numbers known at compile time");
    if (pairs->outputs % 2)
        diagnostic_fail(context, evaluator_origin(evaluator, node->parts[2]->span),
                        "the connections of a route come in pairs, but here are %d numbers",
                        pairs->outputs);
    struct route *route =
        context_alloc(context, sizeof *route + (size_t)pairs->outputs / 2 * sizeof(struct wire));
    route->inputs = inputs;
    route->outputs = outputs;
    for (int i = 0; i < pairs->outputs; i += 2) {
        int from = primitive_truncate(ends[i].value), to = primitive_truncate(ends[i + 1].value);
        if (from >= 1 && from <= inputs && to >= 1 && to <= outputs)
            route->wires[route->count++] = (struct wire){from - 1, to - 1};
    }
    size_t size = sizeof *route + (size_t)route->count * sizeof(struct wire);
    return box_make(
        evaluator, (struct box_shape){BOX_ROUTE, .route = box_intern_part(evaluator, route, size)});
}

struct box *literal_waveform(struct evaluator *evaluator, const struct syntax *node)
{
    size_t size = sizeof(struct waveform) + node->count * sizeof(double);
    struct waveform *waveform = context_alloc(evaluator->context, size);
    waveform->count = (int)node->count;
    waveform->is_int = true;
    for (uint32_t i = 0; i < node->count; i++) {
        waveform->values[i] = node->parts[i]->number.value;
        waveform->is_int &= node->parts[i]->number.is_int;
    }
    return box_make(evaluator, (struct box_shape){BOX_WAVEFORM, .waveform = box_intern_part(
                                                                    evaluator, waveform, size)});
}

static double parameter(struct evaluator *evaluator, const struct syntax *node, struct scope *scope,
                        const char *what)
{
    double value = literal_constant(evaluator, node, scope, what).value;
    if (isnan(value))
        diagnostic_fail(evaluator->context, evaluator_origin(evaluator, node->span),
                        "%s is not a number", what);
    return value;
}

struct box *literal_widget(struct evaluator *evaluator, const struct syntax *node,
                           struct scope *scope)
{
    struct widget widget = {literal_label(evaluator, node, scope), 0, 0, 1, 1,
                            (enum widget_kind)node->variant,       0};
    struct syntax *const *parts = node->parts;
    if (widget.kind == WIDGET_SOUNDFILE) {
        widget.channels = count_between(evaluator, parts[0], scope, "the number of channels", 0,
                                        LIMIT_SOUNDFILE_CHANNELS);
    } else if (node->count) {
        bool is_input = node->count == 4;
        if (is_input)
            widget.init = parameter(evaluator, *parts++, scope, "a control's initial value");
        widget.min = parameter(evaluator, *parts++, scope, "a control's minimum");
        widget.max = parameter(evaluator, *parts++, scope, "a control's maximum");
        if (is_input)
            widget.step = parameter(evaluator, *parts, scope, "a control's step");
    }
    return box_make(evaluator,
                    (struct box_shape){
                        BOX_WIDGET, .widget = box_intern_part(evaluator, &widget, sizeof widget)});
}
