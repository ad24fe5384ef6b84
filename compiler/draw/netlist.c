// Adds parts and nets to a sheet, and decides which way each part faces.
#include "compiler/draw/netlist.h"

#include "compiler/draw/folding.h"

#include <string.h>

enum { FEWEST_TAGGED_READERS = 3 };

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

// The operators that read a folded coefficient; 0 for any other part, or if anything else reads it.
static int count_operand_uses(const struct part *part)
{
    if (part->kind != PART_FOLDED || part->output_count != 1 || part->input_count == 0 ||
        !part->box->definition || !folding_is_coefficient(part->box))
        return 0;
    int uses = 0;
    for (const struct pin *pin = part->outputs[0].net->readers; pin; pin = pin->next_reader) {
        if (pin->part->kind != PART_OPERATOR)
            return 0;
        uses++;
    }
    return uses;
}

static void replace_with_tags(struct netlist *netlist, const struct box *box, struct net *net)
{
    struct pin *pin = net->readers;
    net->readers = NULL;
    netlist_add(netlist, PART_TAG, box, &net, 1, NULL, 0);
    while (pin) {
        struct pin *next = pin->next_reader;
        struct net *stub;
        netlist_add(netlist, PART_TAG, box, NULL, 0, &stub, 1)->tagged = net;
        connect(pin, stub);
        pin = next;
    }
}

// A coefficient's wire to many operators would cross everything on its way. As in a textbook, its
// name stands at each of them instead, and then so do those of the sheet's other shared ones.
static void tag_coefficients(struct netlist *netlist)
{
    size_t count = netlist->sheet->parts.count;
    bool wanted = false;
    for (size_t i = 0; i < count; i++)
        wanted |= count_operand_uses(netlist->sheet->parts.items[i]) >= FEWEST_TAGGED_READERS;
    struct map names = {0};
    for (size_t i = 0; wanted && i < count; i++) {
        struct part *part = netlist->sheet->parts.items[i];
        if (count_operand_uses(part) < 2)
            continue;
        const struct symbol *name = part->box->definition->name;
        void **taken = map_slot(netlist->context, &names, &name->id, sizeof name->id);
        if (!*taken)
            replace_with_tags(netlist, part->box, part->outputs[0].net);
        *taken = part;
    }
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
    tag_coefficients(netlist);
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
