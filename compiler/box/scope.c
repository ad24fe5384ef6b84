// Scopes: gathering the definitions of a block and its imports, and looking names up. A definition
// is evaluated when it is first needed, so a library is not even read until then.
#include "compiler/box/evaluator.h"

#include <string.h>

enum { MOST_NAMES_SCANNED = 12 };

// The position of a name plus one, or 0.
static size_t names_find(const struct names *names, const struct symbol *name)
{
    if (names->index.count) {
        const size_t *position = map_find(&names->index, &name->id, sizeof name->id);
        return position ? *position : 0;
    }
    for (size_t i = 0; i < names->symbols.count; i++)
        if (names->symbols.items[i] == name)
            return i + 1;
    return 0;
}

size_t names_add(struct context *context, struct names *names, const struct symbol *name)
{
    size_t known = names_find(names, name);
    if (known)
        return known - 1;
    PUSH(context, names->symbols, name);
    PUSH(context, names->definitions, NULL);
    while (names->symbols.count > MOST_NAMES_SCANNED && names->index.count < names->symbols.count) {
        size_t *position = NEW(context, size_t);
        *position = names->index.count + 1;
        const uint32_t *id = &names->symbols.items[*position - 1]->id;
        *map_slot(context, &names->index, id, sizeof *id) = position;
    }
    return names->symbols.count - 1;
}

static bool same_syntax(struct context *context, const struct syntax *a, const struct syntax *b);

static bool same_rules(struct context *context, const struct rule *a, const struct rule *b)
{
    for (; a && b; a = a->next, b = b->next) {
        if (a->count != b->count || !same_syntax(context, a->body, b->body))
            return false;
        for (uint32_t i = 0; i < a->count; i++)
            if (!same_syntax(context, a->patterns[i], b->patterns[i]))
                return false;
    }
    return a == b;
}

static bool same_block(struct context *context, const struct block *first,
                       const struct block *second)
{
    const struct statement *a = first->first, *b = second->first;
    for (; a && b; a = a->next, b = b->next) {
        if (a->kind != b->kind || a->name != b->name)
            return false;
        if (!a->rule)
            continue;
        struct rule alone_a = *a->rule, alone_b = *b->rule;
        alone_a.next = alone_b.next = NULL;
        if (!same_rules(context, &alone_a, &alone_b))
            return false;
    }
    return a == b;
}

static bool same_syntax(struct context *context, const struct syntax *a, const struct syntax *b)
{
    context_step(context);
    if (a->kind != b->kind || a->variant != b->variant || a->count != b->count)
        return false;
    for (uint32_t i = 0; i < a->count; i++)
        if (!same_syntax(context, a->parts[i], b->parts[i]))
            return false;
    if (a->kind == SYNTAX_NUMBER)
        return a->number.value == b->number.value && a->number.is_int == b->number.is_int;
    if (a->kind == SYNTAX_FUNCTION)
        return same_rules(context, a->rules, b->rules);
    if (a->kind == SYNTAX_WITH || a->kind == SYNTAX_SUBSTITUTE || a->kind == SYNTAX_ENVIRONMENT)
        return same_block(context, a->block, b->block);
    return a->kind == SYNTAX_FOREIGN ? a->foreign == b->foreign : a->name == b->name;
}

static _Noreturn void fail_twice(struct evaluator *evaluator, const struct definition *first,
                                 struct span second, const char *problem)
{
    struct context *context = evaluator->context;
    struct span spans[] = {first->span, second};
    bool swap = source_of(context, second)->is_library && !first->is_library;
    diagnostic_error(context, evaluator_origin(evaluator, spans[!swap]), "'%s' %s",
                     first->name->text, problem);
    diagnostic_note(context, spans[swap], "the other one is here");
    context_abandon(context);
}

static void add_rule(struct evaluator *evaluator, struct names *names,
                     const struct statement *statement, const struct source *source)
{
    size_t position = names_add(evaluator->context, names, statement->name);
    struct definition *definition = names->definitions.items[position];
    if (!definition) {
        definition = names->definitions.items[position] =
            NEW(evaluator->context, struct definition);
        *definition =
            (struct definition){statement->name,       statement->rule,    statement->rule,
                                statement->rule->span, source->is_library, NULL};
    } else if (definition->rules->count != statement->rule->count) {
        fail_twice(evaluator, definition, statement->span,
                   "has rules with different numbers of parameters");
    } else if (!statement->rule->count) {
        fail_twice(evaluator, definition, statement->span, "is defined twice");
    } else {
        definition->last_rule = definition->last_rule->next = statement->rule;
    }
}

static void prepend(struct context *context, struct declaration **list, const char *key,
                    const struct statement *statement)
{
    struct declaration *declaration = NEW(context, struct declaration);
    *declaration = (struct declaration){key, statement->value->text, *list};
    *list = declaration;
}

static void add_declaration(struct evaluator *evaluator, const struct names *names,
                            const struct statement *statement, const struct source *source)
{
    size_t position = names_find(names, statement->name);
    if (position)
        prepend(evaluator->context, &names->definitions.items[position - 1]->declarations,
                text_format(evaluator->context, "%s/%s:%s", source->name, statement->name->text,
                            statement->key->text),
                statement);
}

void scope_declare_files(struct evaluator *evaluator)
{
    struct context *context = evaluator->context;
    for (size_t i = 0; i < context->sources.count; i++) {
        const struct source *source = context->sources.items[i];
        for (const struct statement *it = source->declarations->first; it; it = it->next)
            prepend(context, &evaluator->diagram.declarations,
                    i ? text_format(context, "%s/%s", source->name, it->key->text) : it->key->text,
                    it);
    }
}

// The block's own definitions, without those of its imports.
static const struct names *own_names(struct evaluator *evaluator, struct block *block)
{
    if (block->own_names)
        return block->own_names;
    block->own_names = NEW(evaluator->context, struct names);
    if (!block->first)
        return block->own_names;
    const struct source *source = source_of(evaluator->context, block->first->span);
    for (const struct statement *it = block->first; it; it = it->next)
        if (it->kind == STATEMENT_DEFINE)
            add_rule(evaluator, block->own_names, it, source);
    for (const struct statement *it = block->first; it; it = it->next)
        if (it->kind == STATEMENT_DECLARE)
            add_declaration(evaluator, block->own_names, it, source);
    return block->own_names;
}

static struct source *find_file(struct evaluator *evaluator, const struct symbol *name,
                                struct span span)
{
    const struct origin *origin = evaluator_origin(evaluator, span);
    struct source *source = source_import(evaluator->context, name->text, origin);
    if (!source)
        advice_no_file(evaluator, name->text, origin);
    return source;
}

static void gather(struct evaluator *evaluator, struct names *all, struct block *block,
                   struct map *visited)
{
    struct context *context = evaluator->context;
    context_step(context);
    void **seen = map_slot(context, visited, &block, sizeof(struct block *));
    if (*seen)
        return;
    *seen = block;
    const struct names *own = own_names(evaluator, block);
    for (size_t i = 0; i < own->symbols.count; i++) {
        struct definition *definition = own->definitions.items[i];
        size_t position = names_add(context, all, definition->name);
        const struct definition *known = all->definitions.items[position];
        if (!known)
            all->definitions.items[position] = definition;
        else if (!same_rules(context, known->rules, definition->rules))
            fail_twice(evaluator, known, definition->span, "is defined twice, in different files");
    }
    for (const struct statement *it = block->first; it; it = it->next)
        if (it->kind == STATEMENT_IMPORT)
            gather(evaluator, all, syntax_parse(context, find_file(evaluator, it->name, it->span)),
                   visited);
}

static struct names *names_of(struct evaluator *evaluator, struct block *block)
{
    if (block->names)
        return block->names;
    const struct statement *import = block->first;
    while (import && import->kind != STATEMENT_IMPORT)
        import = import->next;
    if (import) {
        block->names = NEW(evaluator->context, struct names);
        gather(evaluator, block->names, block, &(struct map){0});
    } else {
        own_names(evaluator, block);
        block->names = block->own_names;
    }
    return block->names;
}

struct scope *scope_new(struct evaluator *evaluator, struct scope *parent,
                        const struct names *names)
{
    struct scope *scope = context_alloc(
        evaluator->context, sizeof *scope + names->symbols.count * sizeof(struct box *));
    scope->parent = parent;
    scope->names = names;
    return scope;
}

struct scope *scope_of_block(struct evaluator *evaluator, struct scope *parent, struct block *block)
{
    return scope_new(evaluator, parent, names_of(evaluator, block));
}

struct scope *scope_of_file(struct evaluator *evaluator, struct source *source)
{
    struct names *names = names_of(evaluator, syntax_parse(evaluator->context, source));
    if (!names->file_scope)
        names->file_scope = scope_new(evaluator, NULL, names);
    return names->file_scope;
}

struct scope *scope_of_library(struct evaluator *evaluator, const struct syntax *node)
{
    return scope_of_file(evaluator, find_file(evaluator, node->name, node->span));
}

static void add_all(struct context *context, struct names *names, const struct names *more)
{
    for (size_t i = 0; i < more->symbols.count; i++) {
        size_t position = names_add(context, names, more->symbols.items[i]);
        names->definitions.items[position] = more->definitions.items[i];
        context_step(context);
    }
}

struct scope *scope_substitute(struct evaluator *evaluator, const struct scope *scope,
                               struct block *changes, struct scope *home)
{
    struct context *context = evaluator->context;
    const struct names *changed = names_of(evaluator, changes);
    struct names *names = NEW(context, struct names);
    add_all(context, names, scope->names);
    add_all(context, names, changed);
    struct scope *copy = scope_new(evaluator, scope->parent, names);
    copy->homes = NEW_ARRAY(context, struct scope *, names->symbols.count);
    for (size_t i = 0; i < names->symbols.count; i++) {
        if (names_find(changed, names->symbols.items[i]))
            copy->homes[i] = home;
        else if (!names->definitions.items[i])
            copy->values[i] = scope->values[i];
        else if (scope->homes)
            copy->homes[i] = scope->homes[i];
    }
    return copy;
}

static void publish_declarations(struct evaluator *evaluator, struct declaration *latest)
{
    if (!latest)
        return;
    struct declaration *earliest = latest;
    while (earliest->next)
        earliest = earliest->next;
    earliest->next = evaluator->diagram.declarations;
    evaluator->diagram.declarations = latest;
}

static struct box *value_at(struct evaluator *evaluator, struct scope *scope, size_t position,
                            struct span use)
{
    struct definition *definition = scope->names->definitions.items[position];
    struct box **value = &scope->values[position];
    if (*value == &evaluator->unfinished)
        diagnostic_fail(
            evaluator->context, evaluator_origin(evaluator, use),
            "'%s' is defined in terms of itself; to feed a signal back, use ~ or letrec",
            definition->name->text);
    if (*value)
        return *value;
    publish_declarations(evaluator, definition->declarations);
    definition->declarations = NULL;
    struct scope *home = scope->homes && scope->homes[position] ? scope->homes[position] : scope;
    *value = &evaluator->unfinished;
    *value = definition->rules->count
                 ? apply_closure(evaluator, (struct closure){definition->rules, home, definition})
                 : evaluate_rule(evaluator, definition->rules, home, definition, use);
    return *value;
}

struct box *scope_lookup(struct evaluator *evaluator, struct scope *scope,
                         const struct symbol *name, struct span use)
{
    for (; scope; scope = scope->parent) {
        size_t position = names_find(scope->names, name);
        if (position)
            return value_at(evaluator, scope, position - 1, use);
        context_step(evaluator->context);
    }
    if (!strcmp(name->text, primitives[PRIMITIVE_ROUND].spelling))
        return box_primitive(evaluator, PRIMITIVE_ROUND);
    for (int kind = 0; kind < CLOCK_KINDS; kind++)
        if (!strcmp(name->text, clock_names[kind]))
            return box_make(evaluator,
                            (struct box_shape){BOX_PENDING, PENDING_CLOCK, .value = kind});
    return NULL;
}

const struct definition *scope_definition(const struct scope *scope, const struct symbol *name)
{
    size_t position = names_find(scope->names, name);
    return position ? scope->names->definitions.items[position - 1] : NULL;
}
