// A program run offline: see performance.h.
#include "cli/perform/performance.h"

#include <stdlib.h>

#include "cli/terminal.h"

static bool choose_rate(struct performance *performance)
{
    const struct request *request = performance->request;
    int asked = request->rate ? (int)request->rate : DEFAULT_RATE;
    performance->rate = performance->input ? performance->input->rate : asked;
    if (performance->rate > MOST_RATE) {
        terminal_error("the rate of %s, %d Hz, is above the %d Hz that are possible",
                       request->input, performance->rate, MOST_RATE);
        return false;
    }
    if (performance->rate != asked)
        terminal_note("running at %d Hz, the rate of %s; --rate would resample it",
                      performance->rate, request->input);
    return true;
}

static bool make_instrument(struct performance *performance)
{
    const struct patch *patch = &performance->patch;
    performance->instrument = instrument_new(patch, performance->rate);
    performance->inputs = buffers_new(patch_inputs(patch));
    performance->outputs = buffers_new(patch_outputs(patch));
    if (!performance->instrument || !performance->inputs.channel || !performance->outputs.channel) {
        terminal_error("out of memory");
        return false;
    }
    if (performance->request->midi && !instrument_hears_midi(performance->instrument)) {
        terminal_error(
            "MIDI cannot play this program: it needs controls named `gate` and `freq`, or a "
            "`gate` and --voices, or a control marked like [midi:ctrl 1]");
        return false;
    }
    return true;
}

static bool moves_manual_gate(const struct performance *performance)
{
    const struct patch *patch = &performance->patch;
    for (size_t i = 0; i < performance->score.change_count; i++)
        if (patch_role(patch, performance->changes[i].control) == NOTE_GATE)
            return true;
    for (int i = 0; i < patch_control_count(patch); i++)
        if (patch_role(patch, i) == NOTE_GATE && patch_binds(patch, i))
            return true;
    return false;
}

static const urfaust_program *idle_program(const struct performance *performance)
{
    const struct patch *patch = &performance->patch;
    if (!performance->request->midi)
        return patch->voiced;
    return patch->always_on || moves_manual_gate(performance) ? NULL : patch->program;
}

bool performance_open(struct performance *performance, const struct request *request)
{
    *performance = (struct performance){.request = request};
    bool compiled = request_compile(request, &performance->patch);
    request_report(&performance->patch, stderr);
    if (compiled)
        performance->changes = settings_resolve(&request->settings, &performance->patch);
    if (!performance->changes ||
        !request_read_midi(request, patch_follows_clock(&performance->patch), &performance->midi) ||
        !request_open_input(request, (int)request->rate, patch_inputs(&performance->patch),
                            &performance->input) ||
        !choose_rate(performance))
        return false;
    performance->score =
        (struct score){performance->rate, performance->changes, request->settings.count,
                       performance->midi.messages, performance->midi.count};
    performance->patch.idle = idle_program(performance);
    return make_instrument(performance);
}

int performance_next(struct performance *performance, int64_t most)
{
    int frames = score_play(&performance->score, performance->instrument, performance->position,
                            most < BLOCK_FRAMES ? (int)most : BLOCK_FRAMES);
    if (performance->input) {
        int available = input_read(performance->input, performance->inputs, frames);
        if (performance->ends_with_input)
            frames = available;
    }
    instrument_compute(performance->instrument, performance->inputs, performance->outputs, frames);
    performance->position += frames;
    return frames;
}

void performance_close(struct performance *performance)
{
    buffers_free(performance->inputs);
    buffers_free(performance->outputs);
    instrument_free(performance->instrument);
    request_close_input(performance->request, performance->input);
    midi_file_free(&performance->midi);
    free(performance->changes);
    patch_free(&performance->patch);
}
