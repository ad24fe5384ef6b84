// The functions that run a plan: the tables' fillers, the k-rate update, the chunk loops, the plain
// loop, and `compute`, which calls the last three.
#include "compiler/emit/emitter.h"

enum { FEW_CONTROLS = 8 }; // More are first compared all at once.

static const char parameters[] = "int count, FAUSTFLOAT **inputs, FAUSTFLOAT **outputs";

void write_fill(struct emitter *emitter, struct table *table)
{
    if (table->filler)
        line(emitter, "$%s(%s%s, %d);", table->filler->name,
             table->filler->needs_instance ? "dsp, " : "", table_place(emitter, table),
             table->signal->is.index);
}

static void write_filler(struct emitter *emitter, struct plan *plan)
{
    const struct step *output = &plan->frames.steps.items[plan->frames.steps.count - 1];
    while (output->node->kind != NODE_OUTPUT)
        output--;
    emitter->plan = plan;
    plan->name = fresh_name(emitter, "fill", "");
    line(emitter, "// Init: the contents of a table.");
    line(emitter, "static void $%s(%s%s *table, int count)", plan->name,
         plan->needs_instance ? "@ *dsp, " : "", type_name(output->node->type, false));
    line(emitter, "{");
    if (plan_has_state(plan)) {
        declare_filler_state(emitter);
        line(emitter, "if (!own) return;");
    }
    if (plan->rings.count)
        line(emitter, "const unsigned now = 0;");
    for (size_t i = 0; i < plan->written_tables.count; i++)
        write_fill(emitter, plan->written_tables.items[i]);
    for (size_t i = 0; i < plan->slow_loops.count; i++)
        write_slow_loop(emitter, plan->slow_loops.items[i]);
    write_loop(emitter, &plan->frames, "0", "count");
    if (plan_has_state(plan))
        line(emitter, "free(own);");
    line(emitter, "}");
    blank_line(emitter);
}

void write_fillers(struct emitter *emitter)
{
    for (size_t i = 0; i < emitter->schedule->fillers.count; i++)

        write_filler(emitter, emitter->schedule->fillers.items[i]);
    emitter->plan = emitter->schedule->plan;
}

static uint32_t all_controls(const struct plan *plan)
{
    uint32_t controls = 0;
    for (size_t i = 0; i < plan->slow_loops.count; i++)
        controls |= plan->slow_loops.items[i]->controls;
    return controls;
}

static void write_update(struct emitter *emitter)
{
    line(emitter, "// K-rate: each part is redone when a control that it depends on has changed.");
    line(emitter, "static void $update(@ *dsp, unsigned changed)");
    line(emitter, "{");
    for (size_t i = 0; i < emitter->plan->slow_loops.count; i++) {
        const struct loop *loop = emitter->plan->slow_loops.items[i];
        if (!loop->controls)
            continue;
        line(emitter, "if (changed & 0x%Xu) {", loop->controls);
        write_slow_loop(emitter, loop);
        line(emitter, "}");
    }
    line(emitter, "}");
    blank_line(emitter);
}

static void write_trace(struct emitter *emitter, const struct loop *loop)
{
    if (loop->kind == LOOP_VECTOR || loop->cycles > 1)
        line(emitter, "$TRACE(\"%s\");", loop->kind == LOOP_VECTOR ? "vectors" : "fusion");
    for (size_t i = 0; i < loop->steps.count; i++) {
        const struct node *node = loop->steps.items[i].node;
        const char *method = node_is_cascade(node)      ? "skewed lanes"
                             : node->kind == NODE_BANK  ? "lanes"
                             : node->kind == NODE_AHEAD ? "look-ahead"
                                                        : "cutting";
        if (!loop->steps.items[i].is_loaded &&
            (node->kind == NODE_BANK || node->kind == NODE_AHEAD || node->is_cut))
            line(emitter, "$TRACE(\"%s\");", method);
    }
}

static void write_chunks(struct emitter *emitter)
{
    const struct plan *plan = emitter->plan;
    line(emitter, "#if $VECTOR");
    line(emitter, "// A-rate, in chunks of whole vectors. Returns how many frames it has done.");
    line(emitter, "$OUTLINE int $chunks(@ *$RESTRICT dsp, %s)", parameters);
    line(emitter, "{");
    if (plan->scratch_on_stack)
        declare_scratch(emitter);
    if (plan->limit)
        line(emitter, "const int longest = $mini(%d, %s);", plan->chunk,
             slow_place(emitter, plan->limit));
    else
        line(emitter, "const int longest = %d;", plan->chunk);
    line(emitter, "int done = 0;");
    line(emitter, "(void)dsp, (void)inputs;");
    line(emitter, "while (count - done >= $WIDTH) {");
    line(emitter, "const int n = $mini(longest, count - done) & -$WIDTH;");
    if (plan->rings.count)
        line(emitter, "const unsigned now = dsp->state.clock + done;");
    if (plan->chunk_loops.items[0]->settles)
        line(emitter, "int settled = 0;");
    for (size_t i = 0; i < plan->chunk_loops.count; i++) {
        const struct loop *loop = plan->chunk_loops.items[i];
        line(emitter, "{");
        line(emitter, "// Loop %zu: %s.", i + 1, loop_title(loop));
        write_trace(emitter, loop);
        write_loop(emitter, loop, "0", loop->lag ? FORMAT(emitter, "n + %d", loop->lag) : "n");
        line(emitter, "}");
    }
    line(emitter, "done += n;");
    line(emitter, "}");
    line(emitter, "return done;");
    line(emitter, "}");
    line(emitter, "#endif");
    blank_line(emitter);
}

static void write_frames(struct emitter *emitter)
{
    line(emitter, "// A-rate, one frame at a time.");
    line(emitter, "static void $frames(@ *$RESTRICT dsp, int first, %s)", parameters);
    line(emitter, "{");
    if (emitter->plan->rings.count)
        line(emitter, "const unsigned now = dsp->state.clock;");
    line(emitter, "(void)dsp, (void)inputs;");
    write_loop(emitter, &emitter->plan->frames, "first", "count");
    line(emitter, "}");
    blank_line(emitter);
}

static void write_watch(struct emitter *emitter, uint32_t watched)
{
    const struct program *program = emitter->schedule->program;
    if (watched)
        line(emitter, "unsigned changed = dsp->stale;");
    line(emitter, "dsp->block_size = count;");
    bool are_many = count_input_controls(program) > FEW_CONTROLS;
    if (are_many)
        line(emitter, "if (memcmp(&dsp->seen, &dsp->controls, sizeof dsp->seen) != 0) {");
    for (size_t i = 0; i < program->controls.count; i++) {
        if (!control_is_input(program->controls.items[i]))
            continue;
        const char *name = emitter->control_names[i];
        int bit = schedule_control_bit(program, program->controls.items[i]);
        if (watched >> bit & 1)
            line(emitter, "changed |= $watch(&dsp->seen.%s, &dsp->controls.%s) << %d;", name, name,
                 bit);
        else
            line(emitter, "dsp->seen.%s = dsp->controls.%s;", name, name);
    }
    if (are_many)
        line(emitter, "}");
    if (watched) {
        line(emitter, "if (changed) {");
        line(emitter, "$update(dsp, changed);");
        line(emitter, "dsp->stale = 0x%Xu;", watched & (uint32_t)1 << CONTROL_BITS);
        line(emitter, "}");
    }
}

void write_compute(struct emitter *emitter)
{
    const struct plan *plan = emitter->plan;
    uint32_t watched = all_controls(plan);
    if (watched)
        write_update(emitter);
    if (plan->chunk_loops.count)
        write_chunks(emitter);
    write_frames(emitter);
    line(emitter, "void compute@(@ *dsp, %s)", parameters);
    line(emitter, "{");
    line(emitter, "int done = 0;");
    write_watch(emitter, watched);
    if (plan->chunk_loops.count) {
        const char *limited = plan->limit
                                  ? FORMAT(emitter, " && %s >= %d",
                                           slow_place(emitter, plan->limit), plan->shortest_chunk)
                                  : "";
        line(emitter, "#if $VECTOR");
        line(emitter, "if (count >= %d%s) done = $chunks(dsp, count, inputs, outputs);",
             plan->shortest_chunk, limited);
        line(emitter, "#endif");
    }
    line(emitter, "if (done < count) $frames(dsp, done, count, inputs, outputs);");
    line(emitter, "dsp->state.clock += count;");
    line(emitter, "}");
}
