// What a class with voices has around its programs: the keys, and the loop that gives each voice
// its note, computes those that are awake and mixes them. The rules are in prelude/plain_voices.h.
//
// The programs pass their sound on in rows of one block each.
#include "compiler/emit/emitter.h"

static const char keys[] =
    "void keyOff@(@ *dsp, int key)\n"
    "{\n"
    "    $key_off(&dsp->notes, 0, key);\n"
    "}\n\n"
    "void keyOn@(@ *dsp, int key, int velocity)\n"
    "{\n"
    "    if (velocity > 0)\n"
    "        $key_on(&dsp->notes, 0, key, velocity < 127 ? velocity : 127);\n"
    "    else\n"
    "        keyOff@(dsp, key);\n"
    "}\n\n"
    "void allNotesOff@(@ *dsp)\n"
    "{\n"
    "    $keys_off(&dsp->notes);\n"
    "}\n\n";

static const char for_jit[] = "struct $allocation *getNotes@(@ *dsp)\n"
                              "{\n"
                              "    return &dsp->notes;\n"
                              "}\n\n";

// The first row of each stage.
struct rows {
    int inputs, shared, sums, effect_inputs, effect_outputs, voice, count;
};

static struct rows rows_of(const struct emitter *emitter)
{
    const struct voices *voices = &emitter->schedule->voices;
    int outputs = (int)voices->voice->outputs.count;
    struct rows rows = {0, emitter->schedule->program->inputs, .sums = voices->voice->inputs};
    rows.effect_inputs = rows.sums + outputs;
    rows.effect_outputs = rows.effect_inputs + (voices->effect ? voices->effect->inputs : 0);
    rows.voice = rows.effect_outputs + (voices->effect ? (int)voices->effect->outputs.count : 0);
    rows.count = rows.voice + outputs;
    return rows;
}

static const char *all_voices(const struct emitter *emitter)
{
    return emitter->context->options.external_bytes ? "dsp->memory->voices" : "dsp->voices";
}

static void open_each_voice(struct emitter *emitter)
{
    line(emitter, "for (int v = 0; v < @_VOICES; v++) {");
    line(emitter, "@_voice *voice = &%s[v];", all_voices(emitter));
}

void declare_mixer(struct emitter *emitter)
{
    struct rows rows = rows_of(emitter);
    int lanes = emitter->schedule->voices.numbers ? MOST_LANES : 1;
    if (!emitter->context->options.external_bytes)
        line(emitter, "@_voice voices[@_VOICES];");
    line(emitter, "struct $allocation notes;");
    line(emitter, "$real rows[%s * $VOICE_BLOCK];",
         extent_text(emitter, (struct extent){1 + rows.voice + (rows.count - rows.voice) * lanes,
                                              rows.count}));
}

void write_voices_init(struct emitter *emitter)
{
    const struct code *code = &emitter->schedule->code;
    line(emitter, "$allocation_init(&dsp->notes, sample_rate);");
    open_each_voice(emitter);
    line(emitter, "memset(&voice->slow, 0, sizeof voice->slow);");
    line(emitter, "voice->slow.stale = -1;");
    for (size_t i = ROLE_UPDATE + 1; i < code->functions.count; i++)
        if (code->functions.items[i]->role == ROLE_INIT)
            write_statements(emitter, code->functions.items[i]);
    line(emitter, "}");
}

void write_voices_clear(struct emitter *emitter)
{
    line(emitter, "$allocation_clear(&dsp->notes);");
    open_each_voice(emitter);
    line(emitter, "memset(&voice->state, 0, sizeof voice->state);");
    line(emitter, "}");
}

void write_voices_changed(struct emitter *emitter)
{
    open_each_voice(emitter);
    line(emitter, "voice->slow.stale |= changed;");
    line(emitter, "}");
}

void write_keys(struct emitter *emitter)
{
    text_add(&emitter->out, keys);
    if (emitter->context->options.jit_has_function)
        text_add(&emitter->out, for_jit);
}

static void write_waking(struct emitter *emitter)
{
    line(emitter, "int awake[@_VOICES], left = 0;");
    open_each_voice(emitter);
    line(emitter, "struct $note *note = &dsp->notes.note[v];");
    line(emitter, "if (note->stage == $ASLEEP) continue;");
    line(emitter, "if (note->must_clear) memset(&voice->state, 0, sizeof voice->state);");
    line(emitter, "const int changed = voice->slow.stale | $note_give(note, voice->slow.%s) * %d;",
         variable_name(emitter, emitter->schedule->voices.note), CAUSE_NOTE);
    line(emitter, "if (changed) $voice_update(dsp, voice, changed);");
    line(emitter, "voice->slow.stale = 0;");
    line(emitter, "awake[left++] = v;");
    line(emitter, "}");
}

// Spare lanes repeat a voice.
static void write_lanes(struct emitter *emitter, struct rows rows)
{
    const struct voices *voices = &emitter->schedule->voices;
    const int *fewest = voices->fewest;
    const char *numbers = FORMAT(emitter, "dsp->slow.%s", variable_name(emitter, voices->numbers));
    int outputs = rows.count - rows.voice;
    line(emitter, "#if $VECTOR");
    line(emitter,
         "const int fewest = $WIDTH == 16 ? %d : $WIDTH == 8 ? %d : $WIDTH == 4 ? %d : %d;",
         fewest[16], fewest[8], fewest[4], fewest[2]);
    line(emitter, "while (fewest && left >= fewest) {");
    line(emitter, "const int taken = $mini(left, $WIDTH);");
    line(emitter, "$real *tiles[%d];", outputs);
    line(emitter, "for (int c = 0; c < %d; c++) tiles[c] = row[%d] + c * $WIDTH * $VOICE_BLOCK;",
         outputs, rows.voice);
    line(emitter, "left -= taken;");
    line(emitter, "for (int i = 0; i < $WIDTH; i++) %s[i] = awake[left + $mini(i, taken - 1)];",
         numbers);
    line(emitter, "$voice_lanes(dsp, %s, 0, n, row, tiles);", all_voices(emitter));
    line(emitter, "$mix_lanes(&dsp->notes, awake + left, taken, row + %d, tiles, %d, n);",
         rows.sums, outputs);
    line(emitter, "}");
    line(emitter, "#endif");
}

// Each output of the voices goes to an input of the effect, and each input gets one.
static void write_effect(struct emitter *emitter, struct rows rows)
{
    int outputs = rows.effect_inputs - rows.sums, inputs = rows.effect_outputs - rows.effect_inputs;
    for (int c = 0; inputs && (c < inputs || c < outputs); c++)
        line(emitter, "for (int i = 0; i < n; i++) row[%d][i] %s row[%d][i];",
             rows.effect_inputs + c % inputs, c < inputs ? "=" : "+=", rows.sums + c % outputs);
    line(emitter, "$effect_run(dsp, n, row + %d, row + %d);", rows.effect_inputs,
         rows.effect_outputs);
}

void write_mixer(struct emitter *emitter)
{
    const struct program *program = emitter->schedule->program;
    const struct voices *voices = &emitter->schedule->voices;
    struct rows rows = rows_of(emitter);
    line(emitter, "static void $run(@ *dsp, int count, FAUSTFLOAT **inputs, FAUSTFLOAT **outputs)");
    line(emitter, "{");
    line(emitter, "$real *row[%d];", rows.count);
    line(emitter,
         "for (int r = 0; r < %d; r++) row[r] = $aligned_cells(dsp->rows) + r * $VOICE_BLOCK;",
         rows.count);
    line(emitter, "(void)inputs;");
    line(emitter, "for (int done = 0, n = 0; done < count; done += n) {");
    line(emitter, "n = $allocation_prepare(&dsp->notes, $mini(count - done, $VOICE_BLOCK));");
    for (int c = 0; c < program->inputs; c++)
        line(emitter, "$take_input(row[%d], inputs[%d] + done, n);", c, c);
    if (rows.sums > rows.shared)
        line(emitter, "$common_run(dsp, n, row, row + %d);", rows.shared);
    line(emitter, "memset(row[%d], 0, %d * $VOICE_BLOCK * sizeof($real));", rows.sums,
         rows.effect_inputs - rows.sums);
    write_waking(emitter);
    if (voices->numbers)
        write_lanes(emitter, rows);
    line(emitter, "while (left-- > 0) {");
    line(emitter, "$voice_run(dsp, &%s[awake[left]], n, row, row + %d);", all_voices(emitter),
         rows.voice);
    line(emitter, "$mix(&dsp->notes, awake[left], row + %d, row + %d, %d, n);", rows.sums,
         rows.voice, rows.count - rows.voice);
    line(emitter, "}");
    if (voices->effect)
        write_effect(emitter, rows);
    for (size_t c = 0; c < program->outputs.count; c++)
        line(emitter, "$give_output(outputs[%zu] + done, row[%d], n);", c,
             (voices->effect ? rows.effect_outputs : rows.sums) + (int)c);
    line(emitter, "}");
    for (size_t i = 0; i < voices->voice->meters.count; i++) {
        const char *name = emitter->control_names[voices->voice->meters.items[i].control->index];
        line(emitter, "dsp->%s = (FAUSTFLOAT)%s[dsp->notes.newest].%s;", name, all_voices(emitter),
             name);
    }
    line(emitter, "}");
    blank_line(emitter);
}
