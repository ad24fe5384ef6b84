// Says where each net meets the channels. From its driver's channel a net has a trunk to the left
// and one to the right, as far as it has readers there, and branches off them to each reader.
#include "compiler/draw/plan.h"

struct trunk {
    struct strip *strip;
    int end;             // The channel that it reaches.
    struct contact *hub; // Where it enters the channel at hand.
};

// A pin above or below an operator is reached from whichever side its driver is on.
static int pin_channel(const struct pin *pin)
{
    int column = pin->part->strip->first;
    if (pin->place == PIN_AT_SIDE)
        return column - !pin_faces_right(pin);
    return column - (pin_channel(pin->net->driver) < column);
}

static struct contact *add_contact(struct plan *plan, struct contact contact)
{
    struct contact *added = context_copy(plan->context, &contact, sizeof contact);
    PUSH(plan->context, plan->contacts, added);
    return added;
}

static struct contact *touch_pin(struct plan *plan, struct pin *pin)
{
    int index = (int)(pin - (pin_is_input(pin) ? pin->part->inputs : pin->part->outputs));
    int order = pin->place == PIN_ABOVE ? -1 : pin->place == PIN_BELOW ? 1 : pin->offset;
    if (pin->part->kind == PART_SUM)
        order = index;
    struct strip *strip = pin->part->strip;
    int channel = pin_channel(pin);
    pin->contact = add_contact(plan, (struct contact){strip, pin, pin->net, channel,
                                                      channel == strip->first, .order = order});
    return pin->contact;
}

static struct contact *touch_trunk(struct plan *plan, struct strip *trunk, int channel,
                                   bool on_left)
{
    return add_contact(plan,
                       (struct contact){trunk, NULL, trunk->net, channel, .on_left = on_left});
}

static void join(struct plan *plan, struct contact *from, struct contact *to)
{
    struct chord *chord = NEW(plan->context, struct chord);
    *chord = (struct chord){from, to};
    from->chord = from->chord ? from->chord : chord;
    to->chord = chord;
    PUSH(plan->context, plan->chords, chord);
    PUSH(plan->context, from->strip->chords, chord);
    if (to->strip != from->strip)
        PUSH(plan->context, to->strip->chords, chord);
}

static struct trunk add_trunk(struct plan *plan, struct contact *driver, int end)
{
    bool rightward = end > driver->channel;
    struct strip *strip = NEW(plan->context, struct strip);
    *strip = (struct strip){.net = driver->net,
                            .first = (rightward ? driver->channel : end) + 1,
                            .last = rightward ? end : driver->channel};
    PUSH(plan->context, plan->strips, strip);
    join(plan, driver, touch_trunk(plan, strip, driver->channel, !rightward));
    return (struct trunk){.strip = strip, .end = end};
}

static struct contact *branch_off(struct plan *plan, struct trunk *trunk, int channel,
                                  bool rightward)
{
    if (!trunk->hub || trunk->hub->channel != channel) {
        trunk->hub = touch_trunk(plan, trunk->strip, channel, rightward);
        if (channel != trunk->end)
            touch_trunk(plan, trunk->strip, channel, !rightward);
    }
    return trunk->hub;
}

static int compare_channels(const void *a, const void *b)
{
    return pin_channel(*(struct pin *const *)a) - pin_channel(*(struct pin *const *)b);
}

static void connect_net(struct plan *plan, struct net *net)
{
    size_t count = 0;
    for (const struct pin *pin = net->readers; pin; pin = pin->next_reader)
        count++;
    struct pin **readers = NEW_ARRAY(plan->context, struct pin *, count), **next = readers + count;
    for (struct pin *pin = net->readers; pin; pin = pin->next_reader)
        *--next = pin;
    array_sort(plan->context, readers, count, sizeof *readers, compare_channels);

    struct contact *driver = touch_pin(plan, net->driver);
    struct trunk left = {0}, right = {0};
    for (size_t i = 0; i < count; i++) {
        int channel = pin_channel(readers[i]);
        struct contact *hub = driver;
        if (channel != driver->channel) {
            bool rightward = channel > driver->channel;
            struct trunk *trunk = rightward ? &right : &left;
            if (!trunk->strip)
                *trunk = add_trunk(plan, driver, pin_channel(readers[rightward ? count - 1 : 0]));
            hub = branch_off(plan, trunk, channel, rightward);
        }
        join(plan, hub, touch_pin(plan, readers[i]));
    }
    for (size_t i = 0; i < count; i++) {
        int column = readers[i]->part->strip->first;
        struct strip *trunk = column > driver->channel ? right.strip : left.strip;
        if (trunk && trunk->first <= column && column <= trunk->last)
            readers[i]->contact->passing = trunk;
    }
}

void chords_connect(struct plan *plan)
{
    for (size_t i = 0, part_count = plan->strips.count; i < part_count; i++) {
        const struct part *part = plan->strips.items[i]->part;
        for (int output = 0; output < part->output_count; output++)
            connect_net(plan, part->outputs[output].net);
    }
}
