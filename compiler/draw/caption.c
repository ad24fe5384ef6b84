// Labels and tooltips. Equal boxes are one box, which knows only where it was first written, so a
// primitive or a number points to the expression around it.
#include "compiler/draw/caption.h"

#include "compiler/base/text.h"
#include "compiler/draw/markup.h"
#include "compiler/syntax/label.h"

#include <ctype.h>
#include <string.h>

enum {
    LABEL_WIDTH = 220,
    ARGUMENTS_WIDTH = 130,
    PIN_LABEL_WIDTH = 60,
    LONGEST_EXCERPT = 400,
    LINKS_SEARCHED = 8
};

static const char *const UNIT_DELAY = "z\u207B\u00B9";

const char *caption_sign(const struct box *box)
{
    static const char *const signs[PRIMITIVE_COUNT] = {
        [PRIMITIVE_ADD] = "+",           [PRIMITIVE_SUBTRACT] = "\u2212",
        [PRIMITIVE_MULTIPLY] = "\u00D7", [PRIMITIVE_DIVIDE] = "\u00F7",
        [PRIMITIVE_MODULO] = "%",        [PRIMITIVE_POWER] = "^",
        [PRIMITIVE_AND] = "&",           [PRIMITIVE_OR] = "|",
        [PRIMITIVE_LESS] = "<",          [PRIMITIVE_LESS_EQUAL] = "\u2264",
        [PRIMITIVE_GREATER] = ">",       [PRIMITIVE_GREATER_EQUAL] = "\u2265",
        [PRIMITIVE_EQUAL] = "=",         [PRIMITIVE_NOT_EQUAL] = "\u2260",
        [PRIMITIVE_DELAY] = "@"};
    return box->is.kind == BOX_PRIMITIVE ? signs[box->is.variant] : NULL;
}

const char *caption_shorten(struct context *context, const char *text, int font_size, int width)
{
    if (!text[markup_fit(text, font_size, width)])
        return text;
    int length = (int)markup_fit(text, font_size, width - font_size);
    return text_format(context, "%.*s\u2026", length, text);
}

// Source text

// Each run of white space becomes one character: a line end if it holds one and `keep_lines`.
static const char *excerpt(struct context *context, struct span span, bool keep_lines)
{
    const struct source *source = source_of(context, span);
    struct text text = {.context = context};
    char gap = 0;
    for (uint32_t i = 0; source && i < span.length; i++) {
        char character = source->text[span.offset - source->base + i];
        if ((unsigned char)character <= ' ') {
            gap = gap == '\n' || (character == '\n' && keep_lines) ? '\n' : ' ';
            continue;
        }
        if (text.length >= LONGEST_EXCERPT && (character & 0xC0) != 0x80)
            return text_format(context, "%s\u2026", text_string(&text));
        if (gap)
            text_add_char(&text, gap);
        text_add_char(&text, character);
        gap = 0;
    }
    return text_string(&text);
}

const char *caption_cite(struct context *context, struct span span)
{
    struct location location = source_locate(context, span);
    return text_format(context, "%s:%d:%d\n%s", source_base_name(location.source->path),
                       location.line, location.column, excerpt(context, span, true));
}

const char *caption_source(struct context *context, const struct box *box)
{
    return caption_cite(context, box->definition ? box->definition->span : box->origin.span);
}

// The innermost expression, unless a library wrote that first and the user wrote one around it.
static struct span enclosing_span(const struct context *context, const struct part *part)
{
    const struct origin *link = part->within;
    for (int i = 0; link && i < LINKS_SEARCHED; link = link->caller, i++) {
        const struct source *source = source_of(context, link->span);
        if (source && !source->is_library)
            return link->span;
    }
    return part->within->span;
}

// Labels

const char *caption_name(const struct box *box)
{
    return box->definition ? box->definition->name->text : "part";
}

static const char *number_label(struct context *context, const struct box *box)
{
    double value = box ? box->is.value : 0;
    const char *digits = text_format(context, box && box->is.variant ? "%.0f" : "%.6g", value);
    return digits[0] == '-' ? text_format(context, "\u2212%s", digits + 1) : digits;
}

static const char *widget_label(struct context *context, const struct widget *widget)
{
    const struct group *group = NULL;
    const char *name =
        label_parse(context, label_follow(context, &group, widget->label)->text).name;
    return *name ? name : widget_spellings[widget->kind];
}

static const char *frame_label(struct context *context, const struct box *box,
                               const struct sheet *sheet)
{
    if (box->is.kind != BOX_GROUP && box->is.kind != BOX_DOMAIN)
        return caption_name(box);
    bool is_named = box->definition && box != sheet->box;
    const char *name = is_named ? text_format(context, "%s = ", caption_name(box)) : "";
    if (box->is.kind == BOX_DOMAIN)
        return text_format(context, "%s%s", name, clock_names[box->is.variant]);
    return text_format(context, "%s%s %s", name, group_spellings[box->is.variant],
                       label_parse(context, box->is.label->text).name);
}

static const char *block_label(const struct box *box)
{
    if (box->is.kind == BOX_PRIMITIVE)
        return box->is.variant == PRIMITIVE_MEM ? UNIT_DELAY : primitives[box->is.variant].spelling;
    if (box->is.kind == BOX_DOMAIN) // Inside its frame, where the clock's wire ends.
        return "clock";
    return box->is.kind == BOX_FOREIGN ? box->is.foreign->name : "waveform";
}

static void label_block_pins(struct part *part)
{
    static const char *const names[PRIMITIVE_COUNT][5] = {
        [PRIMITIVE_SELECT2] = {"which", "0", "1"},
        [PRIMITIVE_SELECT3] = {"which", "0", "1", "2"},
        [PRIMITIVE_RDTABLE] = {"size", "init", "read at"},
        [PRIMITIVE_RWTABLE] = {"size", "init", "write at", "value", "read at"}};
    for (int i = 0; part->box->is.kind == BOX_PRIMITIVE && i < part->input_count; i++)
        part->inputs[i].label = names[part->box->is.variant][i];
}

// The length of the name, with any prefix, at the start of a span.
static size_t head_length(const char *text, struct span span)
{
    size_t length = 0;
    while (length < span.length &&
           (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '.'))
        length++;
    return length;
}

static bool starts_with_name(const struct context *context, struct span span, const char *name)
{
    const struct source *source = source_of(context, span);
    const char *text = source ? source->text + (span.offset - source->base) : "";
    size_t length = head_length(text, span), name_length = strlen(name);
    return length >= name_length && memcmp(text + length - name_length, name, name_length) == 0 &&
           (length == name_length || text[length - name_length - 1] == '.');
}

static bool lies_in(const struct definition *definition, struct span span)
{
    for (const struct rule *rule = definition->rules; rule; rule = rule->next)
        if (span.offset - rule->span.offset < rule->span.length)
            return true;
    return false;
}

// The use is where the chain leaves the definition, perhaps under another name, or names it. A
// function that lacks arguments is made at its use.
const struct origin *caption_use(const struct context *context, const struct box *box)
{
    const struct origin *link = &box->origin;
    bool was_inside = box->is.kind == BOX_ABSTRACTION;
    for (int i = 0; link && i < LINKS_SEARCHED; link = link->caller, i++) {
        bool inside = lies_in(box->definition, link->span);
        if (was_inside && (!inside || starts_with_name(context, link->span, caption_name(box))))
            return link;
        was_inside = inside;
    }
    return NULL;
}

const char *caption_argument(struct context *context, const struct box *box)
{
    if (box->is.kind == BOX_WIDGET)
        return widget_label(context, box->is.widget);
    return box->definition ? caption_name(box) : excerpt(context, box->origin.span, false);
}

static void label_as_used(struct context *context, struct part *part, struct span use)
{
    const char *text = excerpt(context, use, false);
    size_t length = head_length(text, use);
    if (memchr(text, '.', length) && !isdigit((unsigned char)*text))
        part->label = context_copy(context, text, length);
    if (text[length] == '(')
        part->arguments = caption_shorten(context, text + length, SMALL_SIZE, ARGUMENTS_WIDTH);
}

// Its pins are named as the inputs are inside, but a scrap of a lone argument would add nothing.
static void label_folded(struct context *context, struct part *part)
{
    part->label = caption_name(part->box);
    const struct origin *use = part->box->definition ? caption_use(context, part->box) : NULL;
    if (use)
        label_as_used(context, part, use->span);
    for (int i = 0; i < part->input_count; i++) {
        const char *name = part->inner->parts.items[i]->outputs[0].net->name;
        const char *shown =
            name ? caption_shorten(context, name, SMALL_SIZE, PIN_LABEL_WIDTH) : NULL;
        if (shown == name || !part->arguments || part->input_count > part->box->inputs + 1)
            part->inputs[i].label = shown;
    }
}

void caption_part(struct context *context, struct part *part, const struct sheet *sheet)
{
    const struct box *box = part->box;
    switch (part->kind) {
    case PART_INPUT:
    case PART_NAME: part->label = part->outputs[0].net->name; break;
    case PART_OUTPUT:
    case PART_CUT: break;
    case PART_NUMBER: part->label = number_label(context, box); break;
    case PART_OPERATOR:
    case PART_SUM: part->label = box ? caption_sign(box) : "+"; break;
    case PART_DELAY: part->label = UNIT_DELAY; break;
    case PART_WIDGET: part->label = widget_label(context, box->is.widget); break;
    case PART_TAG: part->label = caption_name(box); break;
    case PART_FRAME: part->label = frame_label(context, box, sheet); break;
    case PART_FOLDED: label_folded(context, part); break;
    case PART_BLOCK:
        part->label = block_label(box);
        label_block_pins(part);
        break;
    }
    if (part->label)
        part->label = caption_shorten(context, part->label, LABEL_SIZE,
                                      part->kind == PART_FRAME ? 2 * LABEL_WIDTH : LABEL_WIDTH);
}

static void number_terminals(struct context *context, struct part **parts, int count,
                             const char *word)
{
    for (int i = 0; i < count; i++)
        if (!parts[i]->label)
            parts[i]->label = count == 1 ? word : text_format(context, "%s %d", word, i + 1);
}

void caption_terminals(struct context *context, struct sheet *sheet)
{
    if (sheet->is_framed)
        return;
    number_terminals(context, sheet->parts.items, sheet->box->inputs, "in");
    number_terminals(context, sheet->outputs, sheet->output_count, "out");
}

// Tooltips

static const char *describe_widget(struct context *context, const struct box *box)
{
    const struct widget *widget = box->is.widget;
    const char *range = "";
    if (widget->kind == WIDGET_HSLIDER || widget->kind == WIDGET_VSLIDER ||
        widget->kind == WIDGET_NENTRY)
        range = text_format(context, ": %g, from %g to %g", widget->init, widget->min, widget->max);
    return text_format(context, "%s%s\n%s", widget_label(context, widget), range,
                       caption_cite(context, box->origin.span));
}

const char *caption_tooltip(struct context *context, const struct part *part)
{
    const struct box *box = part->box;
    if (part->kind == PART_WIDGET)
        return describe_widget(context, box);
    if (part->kind == PART_CUT)
        return "cut: this signal is not used";
    if (part->kind == PART_INPUT || part->kind == PART_OUTPUT)
        return NULL;
    if (part->kind == PART_FOLDED || part->kind == PART_FRAME || part->kind == PART_NAME ||
        part->kind == PART_TAG)
        return caption_source(context, box);
    if (!part->within)
        return box ? caption_cite(context, box->origin.span) : NULL;
    const char *source = caption_cite(context, enclosing_span(context, part));
    if (part->kind == PART_DELAY)
        return text_format(context, "feedback is one sample late\n%s", source);
    return source;
}
