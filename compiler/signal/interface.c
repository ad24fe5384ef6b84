// Builds the tree of controls with the order, names and addresses that the reference gives.
#include "compiler/signal/interface.h"

#include "compiler/base/diagnostic.h"

#include <string.h>

struct builder {
    struct context *context;
    struct item *top;
    struct map groups, addresses;
    int unnamed_meters[2];
};

static struct item *add_item(struct builder *builder, struct item *parent, const char *raw_label)
{
    struct item *item = NEW(builder->context, struct item);
    item->raw_label = raw_label;
    item->label = label_parse(builder->context, raw_label);
    if (parent) {
        item->arrival = parent->items.count;
        PUSH(builder->context, parent->items, item);
    }
    return item;
}

static struct item *group_item(struct builder *builder, const struct group *group)
{
    if (!group)
        return builder->top;
    context_step(builder->context);
    void **slot = map_slot(builder->context, &builder->groups, &group, sizeof(struct group *));
    if (!*slot) {
        struct item *item =
            add_item(builder, group_item(builder, group->parent), group->label->text);
        item->kind = group->kind;
        *slot = item;
    }
    return *slot;
}

// Among equal labels the groups come first, the latest of them foremost.
static long tie_rank(const struct item *item)
{
    return item->control ? (long)item->arrival : -1 - (long)item->arrival;
}

static int by_raw_label(const void *left, const void *right)
{
    const struct item *a = *(struct item *const *)left, *b = *(struct item *const *)right;
    int order = strcmp(a->raw_label, b->raw_label);
    return order ? order : (tie_rank(a) > tie_rank(b)) - (tie_rank(a) < tie_rank(b));
}

static bool is_meter(const struct item *item)
{
    enum widget_kind kind = item->control->widget->kind;
    return kind == WIDGET_HBARGRAPH || kind == WIDGET_VBARGRAPH;
}

static const char *address_of(struct context *context, const char *parent, const char *name)
{
    struct text address = {.context = context};
    text_add(&address, parent);
    text_add_char(&address, '/');
    for (; *name; name++)
        text_add_char(&address, (char)(strchr(" #*,?[]{}()", *name) ? '_' : *name));
    return text_string(&address);
}

static void claim_address(struct builder *builder, const struct item *item)
{
    void **slot =
        map_slot(builder->context, &builder->addresses, item->address, strlen(item->address));
    const struct item *other = *slot;
    *slot = (void *)item;
    if (!other)
        return;
    diagnostic_error(builder->context, item->control->origin,
                     "two different controls have the address '%s': give them different labels, or "
                     "the same kind, metadata and numbers to make them one",
                     item->address);
    diagnostic_note(builder->context, source_blame(builder->context, other->control->origin)->span,
                    "the other one is here");
    context_abandon(builder->context);
}

static void check_range(struct context *context, const struct item *item)
{
    const struct widget *widget = item->control->widget;
    bool has_range = widget_is_slider(widget->kind);
    if (has_range && !(widget->min <= widget->init && widget->init <= widget->max))
        diagnostic_fail(context, item->control->origin,
                        "'%s' starts at %.10g, outside its range of %.10g to %.10g; the order is "
                        "%s(\"label\", initial, minimum, maximum, step)",
                        item->label.name, widget->init, widget->min, widget->max,
                        widget_spellings[widget->kind]);
}

// The label's `url`, or else its name, always as a list and with no space between the files.
static const char *url_of(struct context *context, const struct label *label)
{
    const char *given = label->name;
    for (size_t i = label->metadata.count; i-- > 0;)
        if (!strcmp(label->metadata.items[i].key, "url"))
            given = label->metadata.items[i].value;
    if (*given != '{')
        return text_format(context, "{'%s'}", given);
    struct text url = {.context = context};
    for (bool quoted = false; *given; given++) {
        quoted ^= *given == '\'';
        if (quoted || *given != ' ')
            text_add_char(&url, *given);
    }
    return text_string(&url);
}

static void name_if_empty(struct builder *builder, struct item *item)
{
    if (!*item->label.name && item->control && is_meter(item)) {
        enum widget_kind kind = item->control->widget->kind;
        item->label.name = text_format(builder->context, "%s%d", widget_spellings[kind],
                                       builder->unnamed_meters[kind == WIDGET_VBARGRAPH]++);
    } else if (!*item->label.name) {
        item->label.name = "0x00";
    }
}

static void finish(struct builder *builder, struct item *item, const char *parent_address)
{
    context_step(builder->context);
    if (item->control && item->control->widget->kind == WIDGET_SOUNDFILE)
        item->url = url_of(builder->context, &item->label);
    name_if_empty(builder, item);
    item->address = address_of(builder->context, parent_address, item->label.name);
    if (item->control && !is_meter(item)) {
        check_range(builder->context, item);
        claim_address(builder, item);
    }
    SORT(builder->context, item->items, by_raw_label);
    for (size_t i = 0; i < item->items.count; i++)
        finish(builder, item->items.items[i], item->address);
}

static int by_key(const void *left, const void *right)
{
    return strcmp(((const struct metadatum *)left)->key, ((const struct metadatum *)right)->key);
}

// The first value of a key counts. Further authors are contributors.
static void gather_metadata(struct context *context, struct interface *interface,
                            const struct declaration *declarations)
{
    ARRAY(struct metadatum) all = {0}, sorted = {0};
    PUSH(context, all, (struct metadatum){"name", interface->name});
    PUSH(context, all, (struct metadatum){"filename", interface->file_name});
    for (; declarations; declarations = declarations->next)
        PUSH(context, all, (struct metadatum){declarations->key, declarations->value});
    while (all.count)
        PUSH(context, sorted, all.items[--all.count]);
    SORT(context, sorted, by_key);
    for (size_t i = 0; i < sorted.count; i++) {
        struct metadatum datum = sorted.items[i];
        bool is_repeat = i && !strcmp(datum.key, sorted.items[i - 1].key);
        if (is_repeat &&
            (strcmp(datum.key, "author") != 0 || !strcmp(datum.value, sorted.items[i - 1].value)))
            continue;
        if (!strcmp(datum.key, "name"))
            interface->name = datum.value;
        PUSH(context, interface->metadata,
             (struct metadatum){is_repeat ? "contributor" : datum.key, datum.value});
    }
}

bool interface_has_clash(const struct program *program)
{
    struct context *context = program->graph->context;
    struct map taken = {0};
    for (size_t i = 0; i < program->controls.count; i++) {
        const struct item item = {.control = program->controls.items[i]};
        const char *name = label_parse(context, item.control->label->text).name;
        const void *key[] = {item.control->group, context_symbol(context, name, strlen(name))};
        void **slot = is_meter(&item) ? NULL : map_slot(context, &taken, key, sizeof key);
        if (slot && *slot)
            return true;
        if (slot)
            *slot = &taken;
    }
    return false;
}

struct interface interface_build(const struct program *program,
                                 const struct declaration *declarations)
{
    struct context *context = program->graph->context;
    struct interface interface = {.file_name = source_base_name(context->sources.items[0]->path)};
    const char *suffix = strrchr(interface.file_name, '.');
    interface.name =
        suffix ? context_copy(context, interface.file_name, (size_t)(suffix - interface.file_name))
               : interface.file_name;
    gather_metadata(context, &interface, declarations);

    struct builder builder = {.context = context};
    builder.top = add_item(&builder, NULL, "");
    for (size_t i = 0; i < program->controls.count; i++) {
        const struct control *control = program->controls.items[i];
        add_item(&builder, group_item(&builder, control->group), control->label->text)->control =
            control;
    }
    interface.root = builder.top;
    if (builder.top->items.count == 1 && !builder.top->items.items[0]->control)
        interface.root = builder.top->items.items[0];
    if (!*interface.root->label.name)
        interface.root->label.name = interface.name;
    finish(&builder, interface.root, "");
    return interface;
}
