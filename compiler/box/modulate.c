// Widget modulation: `["group/name": M -> E]` is E with M applied to each widget that matches.
#include "compiler/box/evaluator.h"

#include "compiler/syntax/label.h"

#include <string.h>

struct modulation {
    struct evaluator *evaluator;
    ARRAY(const char *) target; // Names that must appear in this order in a widget's path.
    struct box *modulator, *input;
    struct map rewritten;
    bool matched;
};

// How many of the target's names the path has passed, once it has gone through this label.
static size_t advance(const struct modulation *modulation, size_t passed,
                      const struct symbol *label)
{
    const char *name = label_parse(modulation->evaluator->context, label->text).name;
    return passed +
           (passed < modulation->target.count && !strcmp(name, modulation->target.items[passed]));
}

static size_t passed_in(const struct modulation *modulation, const struct group *group)
{
    context_step(modulation->evaluator->context);
    return group ? advance(modulation, passed_in(modulation, group->parent), group->label) : 0;
}

static struct box *rewrite_widget(struct modulation *modulation, struct box *box,
                                  const struct group *group)
{
    struct evaluator *evaluator = modulation->evaluator;
    const struct symbol *name = label_follow(evaluator->context, &group, box->is.widget->label);
    if (box->outputs != 1 || (box->inputs && !modulation->modulator->inputs) ||
        advance(modulation, passed_in(modulation, group), name) < modulation->target.count)
        return box;
    modulation->matched = true;
    if (!modulation->modulator->inputs)
        return modulation->modulator;
    if (modulation->input)
        box = box_compose(evaluator, COMPOSE_PARALLEL, box, modulation->input);
    return box_compose(evaluator, COMPOSE_SEQUENCE, box, modulation->modulator);
}

static struct box *rewrite(struct modulation *modulation, struct box *box,
                           const struct group *group)
{
    if (!box || !box->has_widgets)
        return box;
    struct context *context = modulation->evaluator->context;
    context_step(context);
    const void *key[] = {box, group};
    void **slot = map_slot(context, &modulation->rewritten, key, sizeof key);
    if (*slot)
        return *slot;
    if (box->is.kind == BOX_WIDGET) {
        *slot = rewrite_widget(modulation, box, group);
        return *slot;
    }
    if (box->is.kind == BOX_GROUP)
        group = label_enter(context, group, (enum group_kind)box->is.variant, box->is.label);
    struct box *left = rewrite(modulation, box->is.left, group);
    *slot =
        box_rebuild(modulation->evaluator, box, left, rewrite(modulation, box->is.right, group));
    return *slot;
}

struct box *modulate(struct evaluator *evaluator, const struct syntax *node, struct scope *scope)
{
    struct context *context = evaluator->context;
    struct modulation modulation = {.evaluator = evaluator};
    const struct symbol *target = literal_label(evaluator, node, scope);
    for (const char *rest = target->text; *rest;) {
        size_t length = strcspn(rest, "/");
        if (length)
            PUSH(context, modulation.target, context_copy(context, rest, length));
        rest += length + (rest[length] == '/');
    }
    modulation.modulator =
        node->count > 1 ? apply_diagram(evaluator, evaluate(evaluator, node->parts[1], scope))
                        : box_primitive(evaluator, PRIMITIVE_MULTIPLY);
    if (modulation.modulator->inputs > 2 || modulation.modulator->outputs != 1)
        diagnostic_fail(
            context, evaluator_origin(evaluator, node->parts[1]->span),
            "a modulator has at most 2 inputs and exactly 1 output, but this has %d and %d",
            modulation.modulator->inputs, modulation.modulator->outputs);
    if (modulation.modulator->inputs == 2)
        modulation.input = box_slot(evaluator, target);

    struct box *body = apply_diagram(evaluator, evaluate(evaluator, node->parts[0], scope));
    body = rewrite(&modulation, body, NULL);
    if (!modulation.matched)
        diagnostic_warn(context, evaluator_origin(evaluator, node->span),
                        "no control matches '%s', so nothing is modulated", target->text);
    if (!modulation.input)
        return body;
    return box_make(evaluator,
                    (struct box_shape){BOX_ABSTRACTION, 0, modulation.input, .right = body});
}
