// Seeded random programs that use every way of joining diagrams.
#ifndef URFAUST_TESTS_DRAW_RANDOM_DIAGRAM_H
#define URFAUST_TESTS_DRAW_RANDOM_DIAGRAM_H

#include "compiler/base/text.h"

struct generator {
    struct text text;
    uint32_t seed;
    int parameters; // p0, p1 and so on are in scope.
    int names;
};

static int pick(struct generator *generator, int count)
{
    generator->seed = generator->seed * 1664525U + 1013904223U;
    return (int)((generator->seed >> 10) % (uint32_t)count);
}

static void write_diagram(struct generator *generator, int inputs, int outputs, int depth);

static void write_route(struct generator *generator, int inputs, int outputs)
{
    text_print(&generator->text, "route(%d, %d", inputs, outputs);
    for (int i = pick(generator, inputs + outputs + 1); i >= 0; i--) {
        int from = 1 + pick(generator, inputs ? inputs : 1);
        text_print(&generator->text, ", %d, %d", from, 1 + pick(generator, outputs ? outputs : 1));
    }
    text_add(&generator->text, ")");
}

static void write_leaf(struct generator *generator, int inputs, int outputs)
{
    static const char *const blocks[4][6] = {
        {"7", "0.25", "button(\"go\")", "hslider(\"level\", 0, 0, 1, 0.1)", "no.noise", "ma.SR"},
        {"_", "_", "mem", "sin", "*(3)", "ba.db2linear"},
        {"+", "-", "*", "/", "@", "max"},
        {"select2", "select2", "(_, _, _ :> _)", "(_, + : -)", "ba.if", "(!, _, !)"}};
    if (inputs == 0 && outputs == 1 && generator->parameters && pick(generator, 3))
        text_print(&generator->text, "p%d", pick(generator, generator->parameters));
    else if (outputs == 1 && inputs < 4)
        text_add(&generator->text, blocks[inputs][pick(generator, 6)]);
    else
        write_route(generator, inputs, outputs);
}

static void write_pair(struct generator *generator, const int arities[4], const char *sign,
                       int depth)
{
    write_diagram(generator, arities[0], arities[1], depth);
    text_add(&generator->text, sign);
    write_diagram(generator, arities[2], arities[3], depth);
}

static void write_letrec(struct generator *generator, int inputs, int outputs, int depth)
{
    int first = generator->parameters;
    generator->parameters += 2;
    write_diagram(generator, inputs, outputs, depth);
    for (int i = 0; i < 2; i++) {
        text_print(&generator->text, "%s'p%d = ", i ? "" : " letrec {", first + i);
        write_diagram(generator, 0, 1, depth / 2);
        text_add(&generator->text, ";");
    }
    text_add(&generator->text, "}");
    generator->parameters = first;
}

// A definition, used twice if the arities allow.
static void write_definition(struct generator *generator, int inputs, int outputs, int depth)
{
    int name = generator->names++;
    if (inputs == outputs && pick(generator, 2))
        text_print(&generator->text, "d%d : ", name);
    text_print(&generator->text, "d%d with { d%d = ", name, name);
    write_diagram(generator, inputs, outputs, depth);
    text_add(&generator->text, "; }");
}

// Returns false if the form that it picked does not have these arities.
static bool write_composite(struct generator *generator, int in, int out, int depth)
{
    struct text *text = &generator->text;
    int width = 1 + pick(generator, 3), times = 1 + pick(generator, 3);
    int some_in = pick(generator, in + 1), some_out = pick(generator, out + 1);
    switch (pick(generator, 13)) {
    case 0:
    case 1: write_pair(generator, (int[]){in, width, width, out}, ":", depth); return true;
    case 2:
    case 3:
    case 4:
        write_pair(generator, (int[]){some_in, some_out, in - some_in, out - some_out}, ",", depth);
        return true;
    case 5: write_pair(generator, (int[]){in, width, width * times, out}, "<:", depth); return true;
    case 6: write_pair(generator, (int[]){in, width * times, width, out}, ":>", depth); return true;
    case 7:
        write_pair(generator, (int[]){in + width - 1, out, some_out, width - 1}, "~", depth);
        return true;
    case 8:
        if (in == 0)
            return false;
        text_print(text, "\\(p%d).", generator->parameters++);
        write_diagram(generator, in - 1, out, depth);
        generator->parameters--;
        return true;
    case 9: write_definition(generator, in, out, depth); return true;
    case 10: write_letrec(generator, in, out, depth); return true;
    case 11:
        text_print(text, "hgroup(\"group %d\", ", width);
        write_diagram(generator, in, out, depth);
        text_add(text, ")");
        return true;
    default:
        if (in > 1 || out != 1)
            return false;
        text_add(text, in ? "si.smooth(" : "os.osc(");
        write_diagram(generator, 0, 1, depth);
        text_add(text, ")");
        return true;
    }
}

static void write_diagram(struct generator *generator, int inputs, int outputs, int depth)
{
    text_add(&generator->text, "(");
    if (depth == 0 || pick(generator, 8) == 0 ||
        !write_composite(generator, inputs, outputs, depth - 1))
        write_leaf(generator, inputs, outputs);
    text_add(&generator->text, ")");
}

static const char *random_program(struct context *context, uint32_t seed)
{
    struct generator generator = {{.context = context}, .seed = seed * 2654435761U};
    int inputs = pick(&generator, 4), outputs = 1 + pick(&generator, 3);
    text_add(&generator.text, "import(\"stdfaust.lib\");\nprocess = ");
    write_diagram(&generator, inputs, outputs, 2 + (int)(seed % 5));
    text_add(&generator.text, ";\n");
    return text_string(&generator.text);
}

#endif
