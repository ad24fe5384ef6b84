// The work that is slower than audio. Loops ask for the values that they need, and at the end all
// that those take is written in groups. A group is redone only when one of its causes has changed,
// and only while its gate is open.
#include "compiler/schedule/write/writer.h"

// Something to compute: a signal, or a use of some signals.
struct task {
    enum { TASK_SIGNAL, TASK_STORE, TASK_HELPER, TASK_DISCARD } kind;
    struct signal *const *operands;
    uint32_t count;
    struct signal *signal;
    struct variable *variable; // Where the result is kept, if anywhere.
    int number;                // An index to store at, or the order for a helper.
    enum op helper;

    enum stage stage;
    const struct guard *gate;
    int causes;
    bool is_asked_for, is_listed;
    value value; // In the group that was last written...
    int group;   // ...which is this one.
};

// In a voice, a signal without any of these causes is computed and kept once for all voices.
enum { CAUSES_OF_VOICE = CAUSE_NOTE | CAUSE_STATE | CAUSE_INIT };

// It needs no computing, and no keeping.
static bool is_leaf(const struct signal *signal)
{
    return !signal->count && signal->is.kind != SIGNAL_FOREIGN;
}

static struct task *task_of(struct unit *unit, struct signal *signal)
{
    void **slot = map_slot(unit->context, &unit->requests, &signal->id, sizeof signal->id);
    if (!*slot) {
        struct task *task = *slot = NEW(unit->context, struct task);
        bool is_read = signal->is.kind == SIGNAL_READ;
        *task = (struct task){TASK_SIGNAL, signal->operands + is_read, signal->count - is_read,
                              .signal = signal};
    }
    return *slot;
}

static void ask(struct task *task, enum stage stage, const struct guard *gate)
{
    task->gate = task->is_asked_for ? guard_common(task->gate, gate) : gate;
    task->stage = task->is_asked_for && task->stage < stage ? task->stage : stage;
    task->is_asked_for = true;
}

static struct variable *variable_of(struct unit *unit, struct task *task)
{
    const char *hint = signal_hint(task->signal);
    if (!task->variable)
        task->variable = unit_variable(unit, HOME_SLOW, task->signal->type, hint);
    return task->variable;
}

static value leaf_value(struct unit *unit, struct pen *pen, const struct signal *signal)
{
    if (unit->note && signal->is.kind == SIGNAL_CONTROL && signal->is.control->role)
        return put_load(pen, unit->note, put_int(pen, (int)signal->is.control->role - 1), false);
    if (signal->is.kind != SIGNAL_STATE)
        return put_signal(pen, signal, NULL);
    return cell_load(&(struct writer){.unit = unit}, pen,
                     unit->settling->pasts.items[signal->is.index]);
}

value slow_value(struct writer *writer, struct pen *pen, struct signal *signal,
                 const struct guard *gate)
{
    struct unit *unit = writer->unit;
    pen->hint = signal_hint(signal);
    if (is_leaf(signal))
        return leaf_value(unit, pen, signal);
    struct task *task = task_of(unit, signal);
    if (!task->is_asked_for)
        PUSH(unit->context, unit->tasks, task);
    ask(task, writer->stage, gate);
    return put_load(pen, variable_of(unit, task), NULL, false);
}

static struct task *add_task(struct unit *unit, struct task model, enum stage stage,
                             const struct guard *gate)
{
    struct task *task = context_copy(unit->context, &model, sizeof model);
    task->operands =
        context_copy(unit->context, model.operands, model.count * sizeof(struct signal *));
    ask(task, stage, gate);
    PUSH(unit->context, unit->tasks, task);
    return task;
}

// Equal arrays and tables are kept once. Returns the place for this one's variable.
static void **array_slot(struct writer *writer, const void *const *parts, int count, int length,
                         const void *kind)
{
    struct text key = {.context = writer->context};
    const uintptr_t head[] = {(uintptr_t)length, (uintptr_t)kind};
    text_append(&key, (const char *)head, sizeof head);
    text_append(&key, (const char *)parts, (size_t)count * sizeof(void *));
    return map_slot(writer->context, &writer->unit->arrays, key.bytes, key.length);
}

struct variable *slow_array(struct writer *writer, struct signal *const *signals,
                            const struct guard *const *gates, int count, int length)
{
    struct unit *unit = writer->unit;
    bool is_constant = true;
    for (int i = 0; i < count; i++)
        is_constant &= signal_is_constant(signals[i]);
    void **slot = array_slot(writer, (const void *const *)signals, count, length, NULL);
    struct variable *array = *slot;
    // One that is there serves if it is made early enough, and behind no gate.
    if (array && (is_constant || (!gates && array->stage <= (int)writer->stage)))
        return array;
    const char *hint = signal_hint(signals[0]);
    enum home home = unit->filled && unit->filled->home == HOME_SHARED ? HOME_SHARED : HOME_SLOW;
    array = variable_new(unit->code, is_constant ? HOME_CONSTANT : home, signals[0]->type, hint,
                         "weights", length);
    array->is_for_vectors = writer->stage != STAGE_ALWAYS;
    *slot = gates && !is_constant ? *slot : array;
    double *values = is_constant ? NEW_ARRAY(unit->context, double, (size_t)length) : NULL;
    for (int i = 0; i < length; i++) {
        int own = i < count ? i : count - 1;
        if (values)
            values[i] = signals[own]->is.value;
        else if (!signal_equals(signals[own], 0))
            add_task(unit,
                     (struct task){TASK_STORE, &signals[own], 1, .variable = array, .number = i},
                     writer->stage, gates ? gates[own] : NULL);
    }
    if (values)
        array->values = values;
    else
        array->stage = (int)writer->stage;
    return array;
}

struct variable *slow_table(struct writer *writer, enum op helper, struct signal *const *signals,
                            int count, int order, int length, const struct guard *gate)
{
    void **slot = array_slot(writer, (const void *const *)signals, count, length, &ops[helper]);
    if (!*slot) {
        struct variable *table =
            variable_new(writer->unit->code, HOME_SLOW, TYPE_REAL, "ahead", "", length);
        table->is_for_vectors = true;
        *slot = add_task(writer->unit,
                         (struct task){TASK_HELPER, signals, (uint32_t)count, .variable = table,
                                       .number = order, .helper = helper},
                         writer->stage, gate);
    }
    ask(*slot, writer->stage, gate);
    return ((struct task *)*slot)->variable;
}

void slow_sink(struct unit *unit, struct signal *signal, const struct control *meter)
{
    struct task task = {meter ? TASK_STORE : TASK_DISCARD, &signal, .count = 1};
    if (meter) {
        task.variable = own_variable(unit, HOME_METER, TYPE_REAL, NULL, "", 0);
        task.variable->control = meter;
    }
    add_task(unit, task, STAGE_ALWAYS, NULL);
}

typedef ARRAY(struct task *) task_list;

// Operands first.
static void list(struct unit *unit, task_list *tasks, struct task *task)
{
    if (task->is_listed)
        return;
    context_step(unit->context);
    task->is_listed = true;
    for (uint32_t i = 0; i < task->count; i++)
        if (!is_leaf(task->operands[i]))
            list(unit, tasks, task_of(unit, task->operands[i]));
    PUSH(unit->context, *tasks, task);
}

// A gate's causes count among those of the work behind it, which is so redone when it opens.
static void find_causes(struct unit *unit, struct task *task)
{
    task->causes = task->signal ? causes_of(unit->state, task->signal) : 0;
    for (uint32_t i = 0; !task->signal && i < task->count; i++)
        task->causes |= causes_of(unit->state, task->operands[i]);
    if (unit->note && task->signal && !(task->causes & CAUSES_OF_VOICE)) {
        task->stage = STAGE_ALWAYS;
        task->gate = NULL;
    }
    if (task->stage != STAGE_ALWAYS || (unit->note && !task->signal))
        task->causes |= CAUSE_INIT;
    else if (!task->causes)
        task->gate = NULL;
    if (task->gate)
        task->causes |= causes_of(unit->state, task->gate->selector);
}

// A task's causes include those of its operands, and its gate lies inside theirs, so this order
// works.
static int by_group(const void *left, const void *right)
{
    const struct task *a = *(struct task *const *)left, *b = *(struct task *const *)right;
    if (a->stage != b->stage)
        return (int)a->stage - (int)b->stage;
    if (a->causes != b->causes)
        return a->causes > b->causes ? 1 : -1;
    return guard_rank(a->gate) - guard_rank(b->gate);
}

// A group tests its gate's selector, so that has to be kept too.
static void ask_for_selectors(struct unit *unit)
{
    struct pen nowhere = pen_function(unit->code, &(struct function){0});
    for (size_t i = 0; i < unit->tasks.count; i++) // The list grows.
        for (const struct guard *gate = unit->tasks.items[i]->gate; gate; gate = gate->outer)
            slow_value(&(struct writer){.unit = unit}, &nowhere, gate->selector, NULL);
}

// What a task takes from another group has to lie in a variable.
static void keep_operands(struct unit *unit, struct task *task)
{
    for (uint32_t i = 0; i < task->count; i++) {
        struct task *needed = is_leaf(task->operands[i]) ? NULL : task_of(unit, task->operands[i]);
        if (needed && by_group(&needed, &task))
            variable_of(unit, needed);
    }
}

// All that has been asked for, with all that it takes, group by group.
static task_list list_tasks(struct unit *unit)
{
    task_list tasks = {0};
    ask_for_selectors(unit);
    for (size_t i = 0; i < unit->tasks.count; i++)
        list(unit, &tasks, unit->tasks.items[i]);
    for (size_t i = tasks.count; i-- > 0;) {
        struct task *task = tasks.items[i];
        find_causes(unit, task);
        for (uint32_t j = 0; j < task->count; j++)
            if (!is_leaf(task->operands[j]))
                ask(task_of(unit, task->operands[j]), task->stage, task->gate);
    }
    for (size_t i = 0; i < tasks.count; i++)
        keep_operands(unit, tasks.items[i]);
    SORT(unit->context, tasks, by_group);
    return tasks;
}

static value operand_value(struct unit *unit, struct pen *pen, struct signal *signal, int group)
{
    if (is_leaf(signal))
        return leaf_value(unit, pen, signal);
    const struct task *task = task_of(unit, signal);
    return task->group == group ? task->value : put_load(pen, task->variable, NULL, false);
}

static void write_helper(struct pen *pen, const struct task *task, const value *operands)
{
    struct variable *coefficients =
        put_local(pen, operands[0]->type, false, (int)task->count, NULL);
    for (uint32_t i = 0; i < task->count; i++)
        put_store(pen, coefficients, put_int(pen, (int)i), operands[i]);
    value zero = put_int(pen, 0);
    put(pen, task->helper,
        VALUES(put_address(pen, task->variable, zero), put_address(pen, coefficients, zero),
               put_int(pen, task->number)));
}

static void write_signal(struct unit *unit, struct pen *pen, struct task *task,
                         const value *operands)
{
    const struct signal *signal = task->signal;
    pen->hint = signal_hint(signal);
    if (signal->is.kind == SIGNAL_READ)
        task->value =
            put_load(pen, unit->state->find_table(unit->state, signal->operands[0])->cells,
                     operands[0], false);
    else
        task->value = put_signal(pen, signal, operands);
    if (task->variable) {
        task->variable->is_for_vectors = task->stage != STAGE_ALWAYS;
        put_store(pen, task->variable, NULL, task->value);
    }
}

static void write_task(struct unit *unit, struct pen *pen, struct task *task, int group)
{
    value *operands = NEW_ARRAY(unit->context, value, task->count);
    for (uint32_t i = 0; i < task->count; i++)
        operands[i] = operand_value(unit, pen, task->operands[i], group);
    task->group = group;
    switch (task->kind) {
    case TASK_SIGNAL: write_signal(unit, pen, task, operands); break;
    case TASK_STORE:
        put_store(pen, task->variable,
                  task->variable->length.roomy ? put_int(pen, task->number) : NULL, operands[0]);
        break;
    case TASK_HELPER: write_helper(pen, task, operands); break;
    case TASK_DISCARD: put_instruction(pen, OP_DISCARD, SHAPE_NONE, TYPE_INT, 1, operands); break;
    }
}

static struct pen open_group(struct unit *unit, struct pen *pen, const struct task *first)
{
    value test =
        put_binary(pen, PRIMITIVE_AND, put_parameter(pen, "changed"), put_int(pen, first->causes));
    struct pen group = pen_if(pen, test);
    return first->gate ? pen_if(&group, operand_value(unit, &group, first->gate->selector, -1))
                       : group;
}

int slow_write(struct unit *unit, struct pen *init, struct pen *stages)
{
    task_list tasks = list_tasks(unit);
    struct pen group = {0}, *pen = init;
    int causes = 0, number = 1;
    for (size_t i = 0; i < tasks.count; i++) {
        struct task *task = tasks.items[i];
        if (task->causes && (!i || by_group(&tasks.items[i - 1], &task))) {
            bool is_shared = unit->note && !(task->causes & CAUSES_OF_VOICE);
            group = open_group(unit, is_shared ? unit->shared_update : &stages[task->stage], task);
            pen = &group;
            number++;
        }
        write_task(unit, pen, task, number);
        if (task->variable)
            task->variable->is_per_voice = unit->note && task->causes & CAUSES_OF_VOICE;
        causes |= task->causes;
    }
    return causes;
}
