// The size of each part and the places of its pins.
//
// An operator is a circle on the wire of its main operand. The other operand comes from above or
// below, and if that is a lone number or the like, it is attached right there.
#include "compiler/draw/folding.h"
#include "compiler/draw/markup.h"
#include "compiler/draw/plan.h"

enum { PADDING = 6, TEXT_HEIGHT = 16, FEW_PINS = 5, WIDE_PITCH = 3 * GRID };

static bool can_be_attached(const struct pin *pin)
{
    const struct part *source = pin->net->driver->part;
    return source->input_count == 0 && source->output_count == 1 && source->kind != PART_INPUT &&
           source->kind != PART_FRAME && !pin->net->readers->next_reader;
}

static bool is_coefficient(const struct part *part)
{
    return (part->kind == PART_NAME || part->kind == PART_FOLDED) &&
           part->box->is.kind != BOX_SLOT && folding_is_coefficient(part->box);
}

// How well an input suits being the one that runs straight through.
static int prominence(const struct pin *pin)
{
    const struct part *source = pin->net->driver->part;
    if (source->kind == PART_TAG)
        return -1;
    bool same_way = source->backward == pin->part->backward;
    bool unshared = !pin->net->readers->next_reader;
    return 16 * (int)pin->net->rate + 8 * same_way + 4 * !can_be_attached(pin) +
           2 * !is_coefficient(source) + unshared;
}

static void choose_main_operand(struct part *part)
{
    bool second_is_main = prominence(&part->inputs[1]) > prominence(&part->inputs[0]);
    struct pin *other = &part->inputs[!second_is_main];
    other->place = second_is_main ? PIN_ABOVE : PIN_BELOW;
    other->net->driver->part->is_attached = can_be_attached(other);
}

static void set_size(struct part *part, int width, int height)
{
    part->bounds.width = width + width % 2;
    part->bounds.height = height;
    part->rise = height / 2;
}

// Spreads pins downward from `first`, and returns the width that their labels take.
static int spread_pins(struct pin *pins, int count, int first, int pitch)
{
    int widest = 0;
    for (int i = 0; i < count; i++) {
        pins[i].offset = first + i * pitch;
        if (pins[i].label)
            widest = larger(widest, markup_width(pins[i].label, SMALL_SIZE) + PADDING / 2);
    }
    return widest;
}

// A few pins stand far enough apart for a box to feed each in a straight line. The outputs face
// the box's own inputs, and captured signals enter below those.
static void shape_block(struct part *part, int content_width)
{
    int pitch = larger(part->input_count, part->output_count) <= FEW_PINS ? WIDE_PITCH : PIN_PITCH;
    int own =
        part->kind == PART_FOLDED && part->box->inputs ? part->box->inputs : part->input_count;
    int shift = (own - part->output_count) * pitch / 2 / GRID * GRID;
    int first_input = larger(0, -shift), first_output = larger(0, shift);
    int last = larger(first_input + (part->input_count - 1) * pitch,
                      first_output + (part->output_count - 1) * pitch);
    if (part->input_count == 0 || part->output_count == 0) {
        first_input = first_output = 0;
        last = larger(0, part->input_count + part->output_count - 1) * pitch;
    }
    part->indent += spread_pins(part->inputs, part->input_count, first_input, pitch);
    spread_pins(part->outputs, part->output_count, first_output, pitch);
    int margin = part->arguments && last == 0 ? TEXT_HEIGHT : GRID;
    set_size(part, content_width + 2 * PADDING + part->indent, last + 2 * margin);
    part->rise = margin;
}

static void shape_frame(struct part *part)
{
    const struct sheet *inner = part->inner;
    part->bounds.width = inner->width;
    part->bounds.height = FRAME_HEADING + inner->height;
    for (int i = 0; i < part->input_count; i++)
        part->inputs[i].offset = FRAME_HEADING + inner->parts.items[i]->outputs[0].at.y;
    for (int i = 0; i < part->output_count; i++)
        part->outputs[i].offset = FRAME_HEADING + inner->outputs[i]->inputs[0].at.y;
}

static void shape_part(struct part *part)
{
    int text = part->label ? markup_width(part->label, LABEL_SIZE) : 0;
    switch (part->kind) {
    case PART_INPUT:
    case PART_OUTPUT: set_size(part, text ? text + PADDING : 0, text ? TEXT_HEIGHT : 0); break;
    case PART_TAG: set_size(part, text + 2 * PADDING, TEXT_HEIGHT); break;
    case PART_NUMBER: set_size(part, text + PADDING, TEXT_HEIGHT); break;
    case PART_CUT: set_size(part, 2, GRID); break;
    case PART_NAME:
        set_size(part, text, TEXT_HEIGHT);
        part->rise = TEXT_HEIGHT;
        break;
    case PART_OPERATOR: choose_main_operand(part); // Falls through.
    case PART_SUM: set_size(part, 2 * OPERATOR_RADIUS, 2 * OPERATOR_RADIUS); break;
    case PART_WIDGET: part->indent = WIDGET_ICON; // Falls through.
    case PART_BLOCK:
    case PART_DELAY: shape_block(part, text); break;
    case PART_FOLDED:
        shape_block(part,
                    larger(text, part->arguments ? markup_width(part->arguments, SMALL_SIZE) : 0));
        break;
    case PART_FRAME: shape_frame(part); break;
    }
}

void shape_parts(struct plan *plan)
{
    for (size_t i = 0; i < plan->sheet->parts.count; i++)
        shape_part(plan->sheet->parts.items[i]);
}
