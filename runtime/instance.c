// One running copy of a program. Its state is plain data that either tier's code can work on, so
// changing tier is only a matter of which `compute` the next block calls.
#include <stdlib.h>
#include <string.h>

#include "runtime/base/buffers.h"
#include "runtime/program.h"

struct urfaust_instance {
    const urfaust_program *program;
    char *state;
    struct buffers inputs, outputs; // For a host of the other precision. They hold floats too.
};

static const struct code *current_code(const urfaust_program *program)
{
    return atomic_load(&((urfaust_program *)program)->computing);
}

urfaust_instance *urfaust_instance_new(const urfaust_program *program, int sample_rate)
{
    if (urfaust_program_error(program) || sample_rate <= 0)
        return NULL;
    urfaust_instance *instance = malloc(sizeof *instance);
    if (!instance)
        return NULL;
    *instance = (urfaust_instance){program, program->instant_code.create(),
                                   buffers_new(program->result->inputs),
                                   buffers_new(program->result->outputs)};
    if (!instance->state || !instance->inputs.channel || !instance->outputs.channel) {
        urfaust_instance_free(instance);
        return NULL;
    }
    for (int i = 0; i < program->interface.sound_count; i++)
        memcpy(instance->state + program->interface.sounds[i].offset, &program->banks[i],
               sizeof program->banks[i]);
    current_code(program)->init(instance->state, sample_rate);
    return instance;
}

void urfaust_instance_free(urfaust_instance *instance)
{
    if (!instance)
        return;
    if (instance->state)
        instance->program->instant_code.destroy(instance->state);
    buffers_free(instance->inputs);
    buffers_free(instance->outputs);
    free(instance);
}

void *instance_notes(urfaust_instance *instance)
{
    return instance->program->instant_code.notes(instance->state);
}

static void *zone_of(const urfaust_instance *instance, int control)
{
    const struct interface *interface = &instance->program->interface;
    if (control < 0 || control >= interface->control_count)
        return NULL;
    return instance->state + interface->controls[control].offset;
}

bool urfaust_set(urfaust_instance *instance, int control, double value)
{
    void *zone = zone_of(instance, control);
    if (zone && instance->program->double_precision)
        *(double *)zone = value;
    else if (zone)
        *(float *)zone = (float)value;
    return zone != NULL;
}

double urfaust_get(const urfaust_instance *instance, int control)
{
    const void *zone = zone_of(instance, control);
    if (!zone)
        return 0;
    return instance->program->double_precision ? *(const double *)zone : *(const float *)zone;
}

void urfaust_clear(urfaust_instance *instance)
{
    current_code(instance->program)->clear(instance->state);
}

static void run(urfaust_instance *instance, int frames, const void *inputs, const void *outputs)
{
    if (frames > 0)
        current_code(instance->program)->compute(instance->state, frames, inputs, outputs);
}

// The groups of four let the C compiler convert with vector instructions at -O2.
static void widen(double *restrict to, const float *restrict from, int frames)
{
    int i = 0;
    for (; i + 4 <= frames; i += 4)
        for (int lane = 0; lane < 4; lane++)
            to[i + lane] = from[i + lane];
    for (; i < frames; i++)
        to[i] = from[i];
}

static void narrow(float *restrict to, const double *restrict from, int frames)
{
    int i = 0;
    for (; i + 4 <= frames; i += 4)
        for (int lane = 0; lane < 4; lane++)
            to[i + lane] = (float)from[i + lane];
    for (; i < frames; i++)
        to[i] = (float)from[i];
}

void urfaust_compute(urfaust_instance *instance, int frames, float *const *inputs,
                     float *const *outputs)
{
    if (!instance->program->double_precision) {
        run(instance, frames, inputs, outputs);
        return;
    }
    for (int done = 0, part = 0; done < frames; done += part) {
        part = frames - done < BLOCK_FRAMES ? frames - done : BLOCK_FRAMES;
        for (int c = 0; c < instance->inputs.channels; c++)
            widen(instance->inputs.channel[c], inputs[c] + done, part);
        run(instance, part, instance->inputs.channel, instance->outputs.channel);
        for (int c = 0; c < instance->outputs.channels; c++)
            narrow(outputs[c] + done, instance->outputs.channel[c], part);
    }
}

void urfaust_compute_double(urfaust_instance *instance, int frames, double *const *inputs,
                            double *const *outputs)
{
    if (instance->program->double_precision) {
        run(instance, frames, inputs, outputs);
        return;
    }
    for (int done = 0, part = 0; done < frames; done += part) {
        part = frames - done < BLOCK_FRAMES ? frames - done : BLOCK_FRAMES;
        for (int c = 0; c < instance->inputs.channels; c++)
            narrow((float *)instance->inputs.channel[c], inputs[c] + done, part);
        run(instance, part, instance->inputs.channel, instance->outputs.channel);
        for (int c = 0; c < instance->outputs.channels; c++)
            widen(outputs[c] + done, (const float *)instance->outputs.channel[c], part);
    }
}
