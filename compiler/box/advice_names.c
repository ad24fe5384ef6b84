// Errors about a name or file that is missing, with a guess at the one that was meant. They also
// tell the context whether to try again with the other library: the bundled or the official one.
#include "compiler/box/evaluator.h"

#include "compiler/base/official.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_COMPARED = 64, MOST_LISTED = 12, MOST_NOTED = 2 };

static const char standard_library[] = "stdfaust.lib";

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

static const char *nearest_name(const char *wanted, const struct scope *scope, bool is_member)
{
    struct nearest nearest = {wanted, NULL, strlen(wanted) / 3 + 1};
    for (; scope; scope = scope->parent)
        for (size_t i = 0; i < scope->names->symbols.count; i++)
            consider(&nearest, scope->names->symbols.items[i]->text);
    for (int i = 0; !is_member && i < PRIMITIVE_COUNT; i++)
        if (isalpha((unsigned char)primitives[i].spelling[0]) && !primitives[i].is_unreserved)
            consider(&nearest, primitives[i].spelling);
    for (size_t i = 0; !is_member && i < COUNT_OF(widget_spellings); i++)
        consider(&nearest, widget_spellings[i]);
    return nearest.best;
}

static const struct scope *outermost(const struct scope *scope)
{
    while (scope->parent)
        scope = scope->parent;
    return scope;
}

// Whether the name was sought among those of the bundled library. All that a file gets from
// stdfaust.lib is prefixes, so that counts only for a name that is used as one.
static bool was_sought_in_bundle(const struct context *context, const struct scope *scope,
                                 bool is_member, bool is_prefix)
{
    scope = outermost(scope);
    for (size_t i = 0; i < scope->names->definitions.count && !(is_member && i); i++) {
        const struct source *source = source_of(context, scope->names->definitions.items[i]->span);
        if (source->is_bundled &&
            (is_member || is_prefix || strcmp(source->name, standard_library) != 0))
            return true;
    }
    return false;
}

static bool has_read_bundle(const struct context *context)
{
    for (size_t i = 0; i < context->sources.count; i++)
        if (context->sources.items[i]->is_bundled)
            return true;
    return false;
}

// Whether the bundled namesake of an official library in the scope has the name.
static bool bundle_has(struct evaluator *evaluator, const struct syntax *node,
                       const struct scope *scope)
{
    struct context *context = evaluator->context;
    const struct names *names = outermost(scope)->names;
    const struct source *last = NULL;
    for (size_t i = 0; i < names->definitions.count; i++) {
        const struct source *source = source_of(context, names->definitions.items[i]->span);
        struct source *bundled =
            source != last && source->is_library ? source_bundled(context, source->name) : NULL;
        if (bundled && scope_definition(scope_of_file(evaluator, bundled), node->name))
            return true;
        last = source;
    }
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
        source_import(evaluator->context, standard_library, &(struct origin){node->span, NULL});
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
    bool bundled = was_sought_in_bundle(context, scope, is_member, is_prefix);
    const char *nearest = nearest_name(node->name->text, scope, is_member);
    if (bundled)
        text_add(message, " in the bundled library");
    if (nearest)
        text_print(message, "; did you mean '%s'?", nearest);
    if (bundled && !official_prefix()) {
        text_print(message, "%s " OFFICIAL_ADVICE, nearest ? " Otherwise," : "; for more names,");
    } else if (!nearest && !is_member && !bundled) {
        text_add(message, "; this file defines ");
        list_definitions(message, outermost(scope), source);
    }
}

void advice_undefined(struct evaluator *evaluator, const struct syntax *node,
                      const struct scope *scope)
{
    struct context *context = evaluator->context;
    struct text message = {.context = context};
    context->missing =
        node->kind == SYNTAX_ACCESS ? diagnostic_quote(context, node->span) : node->name->text;
    context->other_library_may_help =
        context->official_folder ? bundle_has(evaluator, node, scope) : has_read_bundle(context);
    text_print(&message, "'%s' is not defined", context->missing);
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

static bool other_library_has_file(struct context *context, const char *name)
{
    if (context->official_folder)
        return source_bundled(context, name);
    const char *prefix = official_prefix();
    return prefix && !access(text_format(context, "%s" OFFICIAL_FOLDER "/%s", prefix, name), R_OK);
}

void advice_no_file(struct evaluator *evaluator, const char *name, const struct origin *origin)
{
    struct context *context = evaluator->context;
    context->missing = name;
    context->other_library_may_help = other_library_has_file(context, name);
    const char *suffix = strrchr(name, '.');
    const char *completed = text_format(context, "%s.lib", name);
    if (!suffix &&
        (source_import(context, completed, origin) || other_library_has_file(context, completed)))
        diagnostic_fail(context, origin, "cannot find '%s'; did you mean '%s'?", name, completed);
    bool may_be_official = suffix && !strcmp(suffix, ".lib") && !official_prefix();
    diagnostic_fail(context, origin,
                    "cannot find '%s' beside this file, in the working directory, in a -I folder "
                    "or in %s%s",
                    name,
                    context->official_folder ? context->official_folder : "the bundled library",
                    may_be_official ? "; if it is one of Faust's, " OFFICIAL_ADVICE : "");
}
