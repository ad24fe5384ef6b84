// The signal graph as text, and a check of its rules.
#include "compiler/signal/program.h"

#include "compiler/base/diagnostic.h"

static const char *label_of(struct context *context, const char *kind, const struct signal *signal)
{
    struct text text = {.context = context};
    text_print(&text, "%s \"", kind);
    for (const char *at = label_parse(context, signal->is.control->label->text).name; *at; at++)
        text_add_char(&text, (char)((unsigned char)*at < ' ' ? '?' : *at));
    text_add_char(&text, '"');
    return text_string(&text);
}

const char *signal_kind_name(struct context *context, const struct signal *signal)
{
    switch ((enum signal_kind)signal->is.kind) {
    case SIGNAL_CONSTANT: return text_format(context, "%.9g", signal->is.value);
    case SIGNAL_INPUT: return text_format(context, "input %d", signal->is.index);
    case SIGNAL_SAMPLE_RATE: return "sample rate";
    case SIGNAL_BLOCK_SIZE: return "block size";
    case SIGNAL_OPERATION: return primitives[signal->is.primitive].spelling;
    case SIGNAL_FOREIGN: return signal->is.foreign->name;
    case SIGNAL_FEEDBACK: return "feedback";
    case SIGNAL_DELAY: return text_format(context, "delay %d", signal->is.index);
    case SIGNAL_CONTROL: return label_of(context, "control", signal);
    case SIGNAL_METER: return label_of(context, "meter", signal);
    case SIGNAL_SOUND: return label_of(context, "sound", signal);
    case SIGNAL_WAVEFORM: return "waveform";
    case SIGNAL_TABLE: return text_format(context, "table %d", signal->is.index);
    case SIGNAL_WRITE: return "write";
    case SIGNAL_READ: return "read";
    case SIGNAL_HOLD: return "hold";
    case SIGNAL_RELEASE: return "release";
    case SIGNAL_RUNNING: return "running";
    case SIGNAL_CONVOLUTION: return text_format(context, "convolution %d", signal->is.index);
    case SIGNAL_CLOCK: return clock_names[signal->is.primitive];
    case SIGNAL_ENTER: return text_format(context, "enter %d", signal->is.index);
    case SIGNAL_LOCAL: return "local";
    case SIGNAL_EXIT: return "exit";
    case SIGNAL_STATE: break;
    }
    return text_format(context, "settled state %d", signal->is.index);
}

static void dump_operand(struct text *out, const struct signal *signal, const uint32_t *numbers)
{
    if (signal_is_constant(signal))
        text_add(out, signal_kind_name(out->context, signal));
    else
        text_print(out, "n%d", (int)numbers[signal->position]);
}

void signal_dump(struct graph *graph, const signal_list *roots, struct text *out)
{
    static const char *const rates[] = {"constant", "init", "k-rate", "a-rate"};
    signal_list walk = signal_walk(graph, roots, true);
    uint32_t *numbers = NEW_ARRAY(graph->context, uint32_t, walk.count), count = 0;
    for (size_t i = 0; i < walk.count; i++)
        numbers[i] = signal_is_constant(walk.items[i]) ? 0 : ++count;
    for (size_t i = 0; i < walk.count; i++) {
        const struct signal *signal = walk.items[i];
        if (signal_is_constant(signal))
            continue;
        size_t start = out->length;
        text_print(out, "n%d = %s", (int)numbers[i], signal_kind_name(graph->context, signal));
        for (uint32_t j = 0; j < signal->count; j++) {
            text_add(out, j ? ", " : " (");
            dump_operand(out, signal->operands[j], numbers);
        }
        text_add(out, signal->count ? ")" : "");
        int width = (int)(out->length - start);
        if (!signal->is.is_raw)
            text_print(out, "%*s %s %s", width < 36 ? 36 - width : 0, "", rates[signal->rate],
                       signal->type == TYPE_INT ? "int" : "real");
        text_add_char(out, '\n');
    }
    for (size_t i = 0; i < roots->count; i++) {
        text_print(out, "output %zu = ", i);
        dump_operand(out, roots->items[i], numbers);
        text_add_char(out, '\n');
    }
}

static const char *fault_of(const struct signal *signal, bool may_be_raw)
{
    if (signal->is.is_raw && !may_be_raw)
        return "is raw";
    for (uint32_t i = 0; i < signal->count; i++) {
        if (!signal_looks_back(signal, i) && signal->operands[i]->rank > signal->rank)
            return "comes before its operand";
        const struct signal *operand = signal->operands[i];
        bool crosses = signal->is.kind == SIGNAL_EXIT || signal->is.kind == SIGNAL_TABLE ||
                       operand->is.kind == SIGNAL_CLOCK;
        if (!may_be_raw && !crosses && operand->rate == RATE_AUDIO &&
            operand->domain != signal->domain)
            return "takes an operand from another domain";
        bool takes_rate = i == 0 && signal->is.kind != SIGNAL_TABLE;
        if (!may_be_raw && takes_rate && signal->operands[i]->rate > signal->rate)
            return "is slower than its operand";
    }
    if (!may_be_raw && signal->type != signal_type(signal->is, signal->count, signal->operands))
        return "has the wrong type";
    return NULL;
}

void signal_verify(struct graph *graph, const signal_list *roots, bool may_be_raw)
{
    signal_list walk = signal_walk(graph, roots, true);
    for (size_t i = 0; i < walk.count; i++) {
        const char *fault = fault_of(walk.items[i], may_be_raw);
        if (fault)
            diagnostic_fail(graph->context, walk.items[i]->origin, "internal error: %s %s",
                            signal_kind_name(graph->context, walk.items[i]), fault);
    }
    DISCARD(graph->context, walk);
}
