// What a slow value depends on, as a set of bits.
#include "compiler/schedule/flow/flow.h"

#include <string.h>

int cause_of_control(const struct program *program, const struct control *control)
{
    size_t count = program->controls.count, index = (size_t)control->index;
    size_t bits = CONTROL_BITS - (program->graph->context->options.voices > 0);
    if (program->part == PART_VOICE && control->role)
        return CAUSE_NOTE;
    return 1 << (count <= bits ? index : index * bits / count);
}

static int own_causes(const struct state *state, const struct signal *signal)
{
    switch (signal->is.kind) {
    case SIGNAL_CONTROL: return cause_of_control(state->program, signal->is.control);
    case SIGNAL_STATE: return CAUSE_STATE;
    case SIGNAL_OPERATION:
    case SIGNAL_READ: return 0;
    case SIGNAL_FOREIGN:
        return signal->count && !strcmp(signal->is.foreign->header, "<math.h>") ? 0 : CAUSE_BLOCK;
    default: return CAUSE_BLOCK;
    }
}

int causes_of(struct state *state, const struct signal *slow)
{
    struct context *context = state->graph->context;
    if (slow->rate < RATE_CONTROL)
        return 0;
    state->causes.items = array_reserve(context, state->causes.items, &state->causes.capacity,
                                        state->graph->count, sizeof(int));
    if (!state->causes.items[slow->id]) {
        context_step(context);
        int causes = own_causes(state, slow);
        for (uint32_t i = 0; i < slow->count; i++)
            causes |= causes_of(state, slow->operands[i]);
        state->causes.items[slow->id] = causes;
    }
    return state->causes.items[slow->id];
}
