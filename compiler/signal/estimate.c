// What a slow signal is likely to be when the program runs. The scheduler plans for this case, and
// checks at run time whatever it relies on.
#include "compiler/signal/program.h"

#include <math.h>

enum { USUAL_SAMPLE_RATE = 48000, USUAL_BLOCK_SIZE = 256 };

static double estimate_operation(struct graph *graph, struct map *known,
                                 const struct signal *signal)
{
    struct number operands[3] = {{0}}, result;
    for (uint32_t i = 0; i < signal->count; i++) {
        operands[i] = (struct number){signal_estimate(graph, known, signal->operands[i]),
                                      signal->operands[i]->type == TYPE_INT};
        if (isnan(operands[i].value))
            return NAN;
    }
    return primitive_fold(signal->is.primitive, operands, &result) ? result.value : NAN;
}

static double estimate_read(struct graph *graph, struct map *known, const struct signal *signal)
{
    const struct signal *table = signal->operands[0];
    double index = signal_estimate(graph, known, signal->operands[1]);
    return table->is.waveform && index >= 0 && index < table->is.index
               ? table->is.waveform->values[(int)index]
               : NAN;
}

double signal_estimate(struct graph *graph, struct map *known, const struct signal *signal)
{
    switch (signal->is.kind) {
    case SIGNAL_CONSTANT: return signal->is.value;
    case SIGNAL_SAMPLE_RATE: return USUAL_SAMPLE_RATE;
    case SIGNAL_BLOCK_SIZE: return USUAL_BLOCK_SIZE;
    case SIGNAL_CONTROL: return signal->is.control->widget->init;
    case SIGNAL_READ: return estimate_read(graph, known, signal);
    case SIGNAL_OPERATION: break;
    default: return NAN;
    }
    context_step(graph->context);
    void **slot = map_slot(graph->context, known, &signal->id, sizeof signal->id);
    if (!*slot) {
        double value = estimate_operation(graph, known, signal);
        *slot = context_copy(graph->context, &value, sizeof value);
    }
    return *(const double *)*slot;
}
