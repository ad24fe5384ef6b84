// Runs the sheets on rates in place of samples, once for each set of rates that reaches their
// inputs. These are the rates of the diagram as written: the compiler may go on to simplify.
#include "compiler/draw/rates.h"

#include <string.h>

static enum wire_rate faster(enum wire_rate a, enum wire_rate b)
{
    return a > b ? a : b;
}

static enum wire_rate input_rate(const struct part *part, int input)
{
    const struct net *net = part->inputs[input].net, *tagged = net->driver->part->tagged;
    return (tagged ? tagged : net)->rate_in_use;
}

static enum wire_rate fastest_input(const struct part *part)
{
    enum wire_rate rate = WIRE_CONSTANT;
    for (int i = 0; i < part->input_count; i++)
        rate = faster(rate, input_rate(part, i));
    return rate;
}

static enum wire_rate primitive_rate(const struct part *part)
{
    switch (part_operation(part)) {
    case PRIMITIVE_MEM:
    case PRIMITIVE_DELAY:
    case PRIMITIVE_PREFIX:
    case PRIMITIVE_RWTABLE: return WIRE_AUDIO;
    case PRIMITIVE_LOWEST:
    case PRIMITIVE_HIGHEST: return WIRE_CONSTANT;
    case PRIMITIVE_ATTACH: return input_rate(part, 0);
    case PRIMITIVE_RDTABLE:
    case PRIMITIVE_ASSERTBOUNDS: return input_rate(part, 2);
    default: return fastest_input(part);
    }
}

static enum wire_rate foreign_rate(const struct part *part)
{
    switch (part->box->is.foreign->kind) {
    case FOREIGN_CONSTANT: return WIRE_CONSTANT;
    case FOREIGN_VARIABLE: return WIRE_CONTROL;
    case FOREIGN_FUNCTION: break;
    }
    return part->input_count ? fastest_input(part) : WIRE_AUDIO;
}

// A sound file gives the length and rate of one of its parts, and then samples.
static enum wire_rate widget_rate(const struct part *part, int output)
{
    if (part->box->is.widget->kind != WIDGET_SOUNDFILE)
        return faster(WIRE_CONTROL, fastest_input(part));
    return output < 2 ? faster(WIRE_CONTROL, input_rate(part, 0)) : WIRE_AUDIO;
}

static enum wire_rate output_rate(const struct part *part, int output)
{
    if (part->kind == PART_DELAY)
        return WIRE_AUDIO;
    if (part->tagged)
        return part->tagged->rate_in_use;
    if (!part->box || part->kind == PART_NAME)
        return fastest_input(part);
    switch (part->box->is.kind) {
    case BOX_PRIMITIVE: return primitive_rate(part);
    case BOX_FOREIGN: return foreign_rate(part);
    case BOX_WIDGET: return widget_rate(part, output);
    case BOX_DOMAIN: return WIRE_AUDIO;
    case BOX_WAVEFORM: return output == 0 ? WIRE_CONSTANT : WIRE_AUDIO;
    default: return WIRE_CONSTANT;
    }
}

static void set_rate(struct net *net, enum wire_rate rate)
{
    net->rate_in_use = rate;
    net->rate = faster(net->rate, rate);
}

static const unsigned char *run_sheet(struct context *context, struct sheet *sheet,
                                      const unsigned char *inputs);

static void run_part(struct context *context, const struct part *part)
{
    context_step(context);
    const unsigned char *outputs = NULL;
    if (part->inner) {
        unsigned char *inputs = NEW_ARRAY(context, unsigned char, part->input_count + 1);
        for (int i = 0; i < part->input_count; i++)
            inputs[i] = input_rate(part, i);
        outputs = run_sheet(context, part->inner, inputs);
    }
    if (part->kind == PART_FRAME && part->box->is.kind == BOX_DOMAIN)
        outputs = NULL; // Whatever is inside, they change when the clock says.
    for (int i = 0; i < part->output_count; i++)
        set_rate(part->outputs[i].net, outputs ? outputs[i] : output_rate(part, i));
}

static const unsigned char *run_sheet(struct context *context, struct sheet *sheet,
                                      const unsigned char *inputs)
{
    void **known = map_slot(context, &sheet->rates, inputs, sheet->input_count);
    if (*known)
        return *known;
    for (int i = 0; i < sheet->input_count; i++)
        set_rate(sheet->parts.items[i]->outputs[0].net, inputs[i]);
    for (size_t i = sheet->input_count; i < sheet->parts.count; i++)
        run_part(context, sheet->parts.items[i]);
    unsigned char *outputs = NEW_ARRAY(context, unsigned char, sheet->output_count + 1);
    for (int i = 0; i < sheet->output_count; i++)
        outputs[i] = input_rate(sheet->outputs[i], 0);
    *known = outputs;
    return outputs;
}

void rates_assign(struct context *context, struct sheet *top)
{
    unsigned char *inputs = NEW_ARRAY(context, unsigned char, top->input_count + 1);
    memset(inputs, WIRE_AUDIO, top->input_count);
    run_sheet(context, top, inputs);
}
