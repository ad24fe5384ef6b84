// Adds parts and nets to a sheet, and decides which way each part faces.
#include "compiler/draw/netlist.h"

#include <string.h>

static void connect(struct pin *reader, struct net *net)
{
    reader->net = net;
    reader->next_reader = net->readers;
    net->readers = reader;
}

static struct part *new_part(struct netlist *netlist, enum part_kind kind, const struct box *box,
                             int input_count, int output_count)
{
    struct context *context = netlist->context;
    struct pin *pins = NEW_ARRAY(context, struct pin, input_count + output_count);
    struct part *part = NEW(context, struct part);
    *part = (struct part){kind,
                          box,
                          netlist->within,
                          .inputs = pins,
                          .outputs = pins + input_count,
                          .input_count = input_count,
                          .output_count = output_count};
    for (int i = 0; i < input_count + output_count; i++)
        pins[i].part = part;
    for (int i = 0; i < output_count; i++) {
        part->outputs[i].net = NEW(context, struct net);
        part->outputs[i].net->driver = &part->outputs[i];
    }
    PUSH(context, netlist->sheet->parts, part);
    netlist->sheet->size++;
    return part;
}

// On a return path, only what the returning signal passes through faces backward.
struct part *netlist_add(struct netlist *netlist, enum part_kind kind, const struct box *box,
                         struct net **inputs, int input_count, struct net **outputs,
                         int output_count)
{
    struct part *part = new_part(netlist, kind, box, input_count, output_count);
    bool follows_wire = netlist->backward || kind == PART_NAME || kind == PART_CUT;
    part->is_closed = kind != PART_INPUT;
    for (int i = 0; i < input_count; i++) {
        const struct part *source = inputs[i]->driver->part;
        connect(&part->inputs[i], inputs[i]);
        part->is_closed &= source->is_closed;
        part->backward |= follows_wire && source->backward;
    }
    for (int i = 0; i < output_count; i++)
        outputs[i] = part->outputs[i].net;
    return part;
}

void netlist_begin(struct netlist *netlist, const struct box *box, bool is_framed,
                   struct net **inputs, int input_count)
{
    struct sheet *sheet = NEW(netlist->context, struct sheet);
    *sheet =
        (struct sheet){box, is_framed, .input_count = input_count, .output_count = box->outputs};
    netlist->sheet = sheet;
    netlist->backward = false;
    for (int i = 0; i < input_count; i++)
        netlist_add(netlist, PART_INPUT, NULL, NULL, 0, &inputs[i], 1);
}

static bool is_read_only_backward(const struct part *part)
{
    bool read = false;
    for (int i = 0; i < part->output_count; i++) {
        for (const struct pin *pin = part->outputs[i].net->readers; pin; pin = pin->next_reader) {
            if (!pin->part->backward || pin->part->kind == PART_DELAY)
                return false;
            read = true;
        }
    }
    return read;
}

struct sheet *netlist_end(struct netlist *netlist, struct net **outputs)
{
    struct sheet *sheet = netlist->sheet;
    sheet->outputs = NEW_ARRAY(netlist->context, struct part *, sheet->output_count);
    for (int i = 0; i < sheet->output_count; i++)
        sheet->outputs[i] = netlist_add(netlist, PART_OUTPUT, NULL, &outputs[i], 1, NULL, 0);
    for (size_t i = sheet->parts.count; i-- > 0;) {
        struct part *part = sheet->parts.items[i];
        if (part->is_closed)
            part->backward = is_read_only_backward(part);
        for (int output = 0; output < part->output_count; output++)
            if (!part->outputs[output].net->readers)
                netlist_add(netlist, PART_CUT, NULL, &part->outputs[output].net, 1, NULL, 0);
    }
    return sheet;
}

struct net *netlist_sum(struct netlist *netlist, struct net **terms, int count)
{
    if (count == 1)
        return terms[0];
    struct net *sum;
    enum part_kind kind = count == 0 ? PART_NUMBER : count == 2 ? PART_OPERATOR : PART_SUM;
    netlist_add(netlist, kind, NULL, terms, count, &sum, 1);
    return sum;
}

struct net *netlist_name(struct netlist *netlist, struct net *net, const char *name,
                         const struct box *box)
{
    if (net->driver->part->kind == PART_INPUT && !net->name && !netlist->sheet->is_framed)
        net->name = name;
    if (net->name && strcmp(net->name, name) == 0)
        return net;
    struct net *named;
    netlist_add(netlist, PART_NAME, box, &net, 1, &named, 1);
    named->name = name;
    return named;
}

struct net *netlist_delay(struct netlist *netlist, const struct box *recursion)
{
    struct part *delay = new_part(netlist, PART_DELAY, recursion, 1, 1);
    delay->backward = netlist->backward;
    return delay->outputs[0].net;
}

void netlist_close_loop(struct net *delayed, struct net *source)
{
    connect(&delayed->driver->part->inputs[0], source);
}
