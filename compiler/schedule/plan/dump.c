// A plan as text, and a check of its rules.
#include "compiler/schedule/plan/plan.h"

#include "compiler/base/diagnostic.h"

const char *loop_title(const struct loop *loop)
{
    if (loop->pace == PACE_ALONE)
        return loop->parts.items[0]->method->name;
    return loop->pace == PACE_VECTOR ? "vectors over time" : "frame by frame";
}

static void dump_nodes(const struct part *part, struct text *out)
{
    for (size_t i = 0; i < part->nodes.count; i++)
        text_print(out, " a%d", (int)part->nodes.items[i]->id);
}

static void dump_body(const struct body *body, int indent, struct text *out);

static void dump_loop(const struct loop *loop, int indent, struct text *out)
{
    const struct part *first = loop->parts.items[0];
    if (first->method == &method_region) {
        const struct region *region = first->detail;
        text_print(out, region->gate ? "%*sregion under g%d\n" : "%*sregion\n", indent, "",
                   region->gate ? region->gate->id : 0);
        for (size_t i = 0; i < region->bodies.count; i++)
            dump_body(region->bodies.items[i], indent + 2, out);
        return;
    }
    text_print(out, "%*sloop, %s:", indent, "", loop_title(loop));
    for (size_t i = 0; i < loop->parts.count; i++) {
        const struct part *part = loop->parts.items[i];
        if (part->method || part->cycle)
            text_print(out, " [%s:", part->method ? part->method->name : "cycle");
        dump_nodes(part, out);
        text_add(out, part->method || part->cycle ? "]" : "");
    }
    text_add_char(out, '\n');
    if (loop->pace == PACE_ALONE && part_domain(first))
        dump_body(part_domain(first)->plan->top, indent + 2, out);
}

static void dump_body(const struct body *body, int indent, struct text *out)
{
    text_print(out, "%*sbody, %s", indent, "", body->title);
    text_add(out, body->precondition ? "; with a precondition" : "");
    for (size_t i = 0; i < body->cuts.count; i++)
        text_print(out, "%s a%d", i ? "" : "; cut at", (int)body->cuts.items[i]->id);
    text_add_char(out, '\n');
    for (size_t i = 0; i < body->loops.count; i++)
        dump_loop(&body->loops.items[i], indent + 2, out);
}

void plan_dump(const struct body *body, struct text *out)
{
    dump_body(body, 0, out);
}

struct verifier {
    const struct plan *plan;
    enum { PENDING, UNDER_WAY, DONE } * progress; // By id.
    int *cuts;                                    // By id: how many bodies around have cut it.
};

static void require(const struct verifier *verifier, bool holds, const struct node *node,
                    const char *fault)
{
    if (!holds)
        diagnostic_fail(verifier->plan->context, node->signal->origin, "internal error: a%d %s",
                        (int)node->id, fault);
}

static void verify_node(const struct verifier *verifier, const struct part *part,
                        const struct node *node)
{
    const struct plan *plan = verifier->plan;
    bool is_cut =
        node_reads_line(node) && (verifier->cuts[node->id] || tap_least_lag(node) >= LONGEST_CHUNK);
    for (uint32_t i = is_cut; i < node->count; i++) {
        const struct node *operand = node->operands[i];
        require(verifier, node_is_slow(operand) || verifier->progress[operand->id] != PENDING, node,
                "comes before its operand");
        require(verifier,
                part->pace != PACE_VECTOR || operand->kind != NODE_APPEND ||
                    verifier->progress[operand->id] == DONE,
                node, "reads a line that its own vector loop writes");
    }
    require(verifier, part->pace != PACE_VECTOR || part->method || !part->cycle, node,
            "lies in a cycle that a vector loop cannot run");
    require(verifier, node->id < plan->flow->nodes.count, node, "is not a-rate");
}

static void mark(struct verifier *verifier, const node_list *nodes, int before, int after)
{
    for (size_t i = 0; i < nodes->count; i++) {
        require(verifier, (int)verifier->progress[nodes->items[i]->id] == before, nodes->items[i],
                before == PENDING ? "is computed twice" : "is left out");
        verifier->progress[nodes->items[i]->id] = after;
    }
}

static void verify_body(struct verifier *verifier, const struct body *body);

static void verify_loop(struct verifier *verifier, const struct loop *loop)
{
    const struct part *first = loop->parts.items[0];
    if (first->method == &method_region) {
        const struct region *region = first->detail;
        for (size_t i = 0; i < region->bodies.count; i++) {
            verify_body(verifier, region->bodies.items[i]);
            mark(verifier, &region->nodes, DONE, i + 1 < region->bodies.count ? PENDING : DONE);
        }
        const struct body *last = region->bodies.items[region->bodies.count - 1];
        require(verifier, !last->precondition && !last->is_chunked, region->nodes.items[0],
                "lies in a region whose last body may leave frames undone");
        return;
    }
    if (loop->pace == PACE_ALONE && part_domain(first))
        plan_verify(part_domain(first)->plan);
    for (size_t i = 0; i < loop->parts.count; i++)
        mark(verifier, &loop->parts.items[i]->nodes, PENDING, UNDER_WAY);
    for (size_t i = 0; i < loop->parts.count; i++) {
        const struct part *part = loop->parts.items[i];
        require(verifier, part->pace == loop->pace, part->nodes.items[0], "is in the wrong loop");
        for (size_t j = 0; j < part->nodes.count; j++)
            verify_node(verifier, part, part->nodes.items[j]);
    }
    for (size_t i = 0; i < loop->parts.count; i++)
        mark(verifier, &loop->parts.items[i]->nodes, UNDER_WAY, DONE);
}

static void verify_body(struct verifier *verifier, const struct body *body)
{
    for (size_t i = 0; i < body->cuts.count; i++)
        verifier->cuts[body->cuts.items[i]->id]++;
    for (size_t i = 0; i < body->loops.count; i++)
        verify_loop(verifier, &body->loops.items[i]);
    for (size_t i = 0; i < body->cuts.count; i++)
        verifier->cuts[body->cuts.items[i]->id]--;
}

void plan_verify(const struct plan *plan)
{
    struct verifier verifier = {plan, .cuts = NEW_ARRAY(plan->context, int, plan->flow->id_count)};
    verifier.progress =
        context_alloc(plan->context, plan->flow->id_count * sizeof *verifier.progress);
    verify_body(&verifier, plan->top);
    mark(&verifier, &plan->flow->nodes, DONE, DONE);
}
