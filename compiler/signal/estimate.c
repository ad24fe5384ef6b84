// What a slow signal is likely to be when the program runs. The scheduler plans for this case, and
// checks at run time whatever it relies on.
#include "compiler/signal/program.h"

#include <math.h>

enum { USUAL_SAMPLE_RATE = 48000, USUAL_BLOCK_SIZE = 256 };

static double of_widget(const struct widget *widget, enum setting setting)
{
    if (setting == SETTING_INITIAL)
        return widget->init;
    return setting == SETTING_LOWEST ? widget->min : widget->max;
}

static double of_operation(struct graph *graph, struct estimates *known,
                           const struct signal *signal, enum setting setting)
{
    struct number operands[3] = {{0}}, result;
    for (uint32_t i = 0; i < signal->count; i++) {
        operands[i] = (struct number){signal_estimate(graph, known, signal->operands[i], setting),
                                      signal->operands[i]->type == TYPE_INT};
        if (isnan(operands[i].value))
            return NAN;
    }
    return primitive_fold(signal->is.primitive, operands, &result) ? result.value : NAN;
}

static double of_read(struct graph *graph, struct estimates *known, const struct signal *signal,
                      enum setting setting)
{
    const struct signal *table = signal->operands[0];
    double index = signal_estimate(graph, known, signal->operands[1], setting);
    return table->is.waveform && index >= 0 && index < table->is.index
               ? table->is.waveform->values[(int)index]
               : NAN;
}

double signal_estimate(struct graph *graph, struct estimates *known, const struct signal *signal,
                       enum setting setting)
{
    switch (signal->is.kind) {
    case SIGNAL_CONSTANT: return signal->is.value;
    case SIGNAL_SAMPLE_RATE: return USUAL_SAMPLE_RATE;
    case SIGNAL_BLOCK_SIZE: return USUAL_BLOCK_SIZE;
    case SIGNAL_CONTROL: return of_widget(signal->is.control->widget, setting);
    case SIGNAL_STATE: return signal->is.typical[setting];
    case SIGNAL_READ: return of_read(graph, known, signal, setting);
    case SIGNAL_OPERATION: break;
    default: return NAN;
    }
    context_step(graph->context);
    known->by_id.items = array_reserve(graph->context, known->by_id.items, &known->by_id.capacity,
                                       graph->count, sizeof(double *));
    if (!known->by_id.items[signal->id]) {
        double *values = NEW_ARRAY(graph->context, double, SETTING_COUNT);
        for (int each = 0; each < SETTING_COUNT; each++)
            values[each] = of_operation(graph, known, signal, (enum setting)each);
        known->by_id.items[signal->id] = values;
    }
    return known->by_id.items[signal->id][setting];
}
