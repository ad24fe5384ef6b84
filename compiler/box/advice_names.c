// Errors about a name or file that is missing, with a guess at the one that was meant.
#include "compiler/box/evaluator.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_COMPARED = 64, MOST_LISTED = 12, MOST_NOTED = 2 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

// Edits that turn one name into the other. Case is free, and swapping two neighbours counts once.
static size_t distance(const char *a, const char *b)
{
    size_t length_a = strlen(a), length_b = strlen(b);
    if (length_a >= LONGEST_COMPARED || length_b >= LONGEST_COMPARED)
        return LONGEST_COMPARED;
    unsigned char cost[LONGEST_COMPARED][LONGEST_COMPARED];
    for (size_t i = 0; i <= length_a; i++) {
        for (size_t j = 0; j <= length_b; j++) {
            size_t best = i + j;
            if (i && j) {
                bool differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
                best = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                               (size_t)cost[i - 1][j - 1] + differ);
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = smaller(best, (size_t)cost[i - 2][j - 2] + 1);
            cost[i][j] = (unsigned char)best;
        }
    }
    return cost[length_a][length_b];
}

struct nearest {
    const char *wanted, *best;
    size_t distance;
};

static void consider(struct nearest *nearest, const char *name)
{
    size_t edits = distance(nearest->wanted, name);
    if (edits < nearest->distance) {
        nearest->best = name;
        nearest->distance = edits;
    }
}

static const char *nearest_name(const char *wanted, const struct scope *scope, bool any_distance)
{
    struct nearest nearest = {wanted, NULL,
                              any_distance ? LONGEST_COMPARED : strlen(wanted) / 3 + 1};
    for (; scope; scope = scope->parent)
        for (size_t i = 0; i < scope->names->symbols.count; i++)
            consider(&nearest, scope->names->symbols.items[i]->text);
    for (int i = 0; !any_distance && i < PRIMITIVE_COUNT; i++)
        if (isalpha((unsigned char)primitives[i].spelling[0]) && !primitives[i].is_unreserved)
            consider(&nearest, primitives[i].spelling);
    for (size_t i = 0; !any_distance && i < COUNT_OF(widget_spellings); i++)
        consider(&nearest, widget_spellings[i]);
    return nearest.best;
}

static const char *official_advice(struct context *context)
{
    static const char *const folders[] = {"/usr/share/faust", "/usr/local/share/faust",
                                          "/opt/homebrew/share/faust"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (!access(text_format(context, "%s/stdfaust.lib", folders[i]), R_OK))
            return text_format(context, "for Faust's official libraries, add -I %s", folders[i]);
    return "for Faust's official libraries, install them and add -I with their folder";
}

static const struct scope *outermost(const struct scope *scope)
{
    while (scope->parent)
        scope = scope->parent;
    return scope;
}

// Whether the scope is a bundled library's or, unless `itself` is asked, lies in a file that
// imports one.
static bool sees_bundled_library(const struct context *context, const struct scope *scope,
                                 bool itself)
{
    scope = outermost(scope);
    for (size_t i = 0; i < scope->names->definitions.count && !(itself && i); i++)
        if (source_of(context, scope->names->definitions.items[i]->span)->is_bundled)
            return true;
    return false;
}

static void list_definitions(struct text *message, const struct scope *scope,
                             const struct source *source)
{
    size_t listed = 0;
    for (size_t i = 0; i < scope->names->definitions.count; i++) {
        const struct definition *definition = scope->names->definitions.items[i];
        if (source_of(message->context, definition->span) != source)
            continue;
        if (listed < MOST_LISTED)
            text_print(message, "%s%s", listed ? ", " : "", definition->name->text);
        listed++;
    }
    if (listed > MOST_LISTED)
        text_print(message, " and %zu more", listed - MOST_LISTED);
    if (!listed)
        text_add(message, "nothing");
}

// Notes each `prefix = library(...)` in the user's scope that has the name. This reads the
// libraries, and one of them may be broken, so it comes after the error itself.
static void note_libraries_with(struct evaluator *evaluator, const struct syntax *node)
{
    struct context *context = evaluator->context;
    const struct scope *top = scope_of_file(evaluator, source_of(context, node->span));
    for (size_t i = 0, noted = 0; i < top->names->definitions.count && noted < MOST_NOTED; i++) {
        const struct definition *prefix = top->names->definitions.items[i];
        const struct syntax *body = prefix->rules->body;
        if (body->kind != SYNTAX_LIBRARY || prefix->rules->count ||
            !source_import(context, body->name->text, &(struct origin){body->span, NULL}))
            continue;
        const struct definition *found =
            scope_definition(scope_of_library(evaluator, body), node->name);
        if (found && !strcmp(source_base_name(source_of(context, found->span)->path),
                             source_base_name(body->name->text))) {
            diagnostic_note(context, node->span, "%s has it: write %s.%s", body->name->text,
                            prefix->name->text, node->name->text);
            context->diagnostics.items[context->diagnostics.count - 1].source_line = NULL;
            noted++;
        }
    }
}

// Whether stdfaust.lib would define this name.
static bool is_standard_prefix(struct evaluator *evaluator, const struct syntax *node)
{
    struct source *standard =
        source_import(evaluator->context, "stdfaust.lib", &(struct origin){node->span, NULL});
    return standard && scope_definition(scope_of_file(evaluator, standard), node->name);
}

static void guess_name(struct evaluator *evaluator, struct text *message, const struct syntax *node,
                       const struct scope *scope)
{
    struct context *context = evaluator->context;
    const struct source *source = source_of(context, node->span);
    bool is_member = node->kind == SYNTAX_ACCESS;
    bool is_prefix = source->text[node->span.offset - source->base + node->span.length] == '.';
    if (is_prefix && !is_member && is_standard_prefix(evaluator, node)) {
        text_add(message, "; add import(\"stdfaust.lib\"); at the top of the file");
        return;
    }
    const char *namesake = text_format(context, "%s.lib", node->name->text);
    if (is_prefix && !is_member &&
        source_import(context, namesake, &(struct origin){node->span, NULL})) {
        text_print(message, "; add %s = library(\"%s\"); at the top of the file", node->name->text,
                   namesake);
        return;
    }
    bool bundled = (is_member || is_prefix) && sees_bundled_library(context, scope, is_member);
    const char *nearest = nearest_name(node->name->text, scope, bundled);
    if (bundled)
        text_add(message, " in the bundled library");
    if (nearest)
        text_print(message, "; did you mean '%s'?", nearest);
    if (bundled) {
        text_print(message, "%s %s", nearest ? " Otherwise," : ";", official_advice(context));
    } else if (!nearest && !is_member) {
        text_add(message, "; this file defines ");
        list_definitions(message, outermost(scope), source);
    }
}

void advice_undefined(struct evaluator *evaluator, const struct syntax *node,
                      const struct scope *scope)
{
    struct context *context = evaluator->context;
    struct text message = {.context = context};
    text_print(&message, "'%s' is not defined",
               node->kind == SYNTAX_ACCESS ? diagnostic_quote(context, node->span)
                                           : node->name->text);
    guess_name(evaluator, &message, node, scope);
    const struct origin *origin = evaluator_origin(evaluator, node->span);
    diagnostic_error(context, origin, "%s", text_string(&message));
    diagnostic_trail(context, origin);
    if (!source_of(context, node->span)->is_library)
        note_libraries_with(evaluator, node);
    context_abandon(context);
}

void advice_no_process(struct evaluator *evaluator, const struct source *source,
                       const struct scope *scope)
{
    struct context *context = evaluator->context;
    const char *wanted = context->options.process_name;
    if (!source->text[strspn(source->text, " \t\n")])
        diagnostic_fail(context, NULL, "the file is empty; a program needs at least '%s = _;'",
                        wanted);
    struct text list = {.context = context};
    list_definitions(&list, scope, source);
    diagnostic_fail(
        context, NULL,
        "there is no definition of '%s', where the program starts; this file defines %s. "
        "Add '%s = ...;', or start from another definition with -pn NAME",
        wanted, text_string(&list), wanted);
}

void advice_no_file(struct evaluator *evaluator, const char *name, const struct origin *origin)
{
    struct context *context = evaluator->context;
    const char *suffix = strrchr(name, '.');
    bool is_library = suffix && !strcmp(suffix, ".lib");
    const char *completed = text_format(context, "%s.lib", name);
    if (!suffix && source_import(context, completed, origin))
        diagnostic_fail(context, origin, "cannot find '%s'; did you mean '%s'?", name, completed);
    diagnostic_fail(
        context, origin,
        "cannot find '%s' beside this file, in the working directory, in a -I folder or "
        "in the bundled library%s%s",
        name, is_library ? "; " : "", is_library ? official_advice(context) : "");
}
