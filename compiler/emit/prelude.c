// Pastes the helpers that the C needs from the files in prelude/.
//
// Those files are series of sections. A section starts with a line `//: name name ...` that lists
// what it defines, and that ends in [float] or [double] if it is for one precision only. The names
// start with urf_ or URF_, for which the class's name is put, so that two classes can share a file.
#include "compiler/emit/emitter.h"

#include "compiler/base/embedded.h"

#include <ctype.h>
#include <string.h>

#define LEVEL_3 "avx2,fma,bmi,bmi2" // What urf_processor_level tests for.

static const char heading[] = "\n//:";
enum { PREFIX_LENGTH = 4 };

// The helpers for every compiler come first, then those for vectors, then those that use either.
enum place { PLAIN, VECTOR, MIXED, PLACE_COUNT };

struct section {
    const char *start, *end;
    enum place place;
    bool is_pasted;
    bool is_unique; // All levels of x86-64 use the one copy.
};

struct paster {
    struct context *context;
    struct map sections; // By name, without the prefix.
    struct text helpers[PLACE_COUNT];
    const char *name, *level; // Of the class; and what the helpers' names have after it.
};

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

static void index_file(struct paster *paster, const struct embedded_file *file)
{
    const char *other = paster->context->options.double_precision ? "[float]" : "[double]";
    enum place place = *file->name == 'p' ? PLAIN : *file->name == 'm' ? MIXED : VECTOR;
    struct section *section = NULL;
    for (const char *at = strstr(file->text, heading), *next = NULL; at; at = next) {
        const char *names = at + strlen(heading), *body = strchr(names, '\n');
        next = strstr(body, heading);
        if (!strncmp(body - strlen(other), other, strlen(other)))
            continue;
        if (!section || section->end >= section->start) // Else this heading goes on with the last.
            section = NEW(paster->context, struct section);
        *section = (struct section){body + 1, next ? next : file->text + file->length, place,
                                    .is_unique = !strcmp(file->name, "plain_voices.h")};
        for (; *names == ' ' && names[1] != '['; names += 1 + word_length(names + 1)) {
            const char *name = names + 1 + PREFIX_LENGTH;
            *map_slot(paster->context, &paster->sections, name, word_length(name)) = section;
        }
    }
}

static struct section *section_of(const struct paster *paster, const char *name)
{
    return map_find(&paster->sections, name, word_length(name));
}

static void add_prefix(const struct paster *paster, struct text *out, const char *name)
{
    const struct section *section = *paster->level ? section_of(paster, name) : NULL;
    text_add(out, paster->name);
    text_add_char(out, '_');
    text_add(out, section && section->is_unique ? "" : paster->level);
}

// The next mention of a helper in the section, or its end.
static const char *next_mention(const struct section *section, const char *from)
{
    for (const char *at = from; (at = memchr(at, '_', (size_t)(section->end - at))); at++) {
        const char *prefix = at + 1 - PREFIX_LENGTH;
        if (prefix >= from &&
            (!memcmp(prefix, "urf_", PREFIX_LENGTH) || !memcmp(prefix, "URF_", PREFIX_LENGTH)))
            return prefix;
    }
    return section->end;
}

// A section follows those that it mentions.
static void paste(struct paster *paster, const char *name)
{
    struct section *section = section_of(paster, name);
    if (!section || section->is_pasted || (section->is_unique && *paster->level))
        return;
    section->is_pasted = true;
    for (const char *at = section->start; (at = next_mention(section, at)) < section->end;)
        paste(paster, at += PREFIX_LENGTH);
    struct text *out = &paster->helpers[section->place];
    for (const char *from = section->start; from < section->end;) {
        const char *mention = next_mention(section, from);
        text_append(out, from, (size_t)(mention - from));
        if (mention == section->end)
            break;
        from = mention + PREFIX_LENGTH;
        add_prefix(paster, out, from);
    }
}

// Returns where the text or its part ends.
static const char *fill_in(struct paster *paster, struct text *out, const char *text)
{
    for (;;) {
        size_t length = strcspn(text, "$@" LEVEL_MARK);
        text_append(out, text, length);
        text += length;
        if (!*text || *text == *LEVEL_MARK)
            return text;
        if (*text++ == '@') {
            text_add(out, paster->name);
        } else {
            add_prefix(paster, out, text);
            paste(paster, text);
        }
    }
}

static struct paster paster_new(struct context *context, const char *level)
{
    struct paster paster = {context, .name = instance_type_name(context), level};
    for (int place = 0; place < PLACE_COUNT; place++)
        paster.helpers[place].context = context;
    for (const struct embedded_file *file = embedded_prelude; file->name; file++)
        index_file(&paster, file);
    paste(&paster, "VECTOR");
    return paster;
}

static void add_helpers(struct paster *paster, struct text *out)
{
    for (int place = 0; place < PLACE_COUNT; place++) {
        const struct text *helpers = &paster->helpers[place];
        bool is_conditional = place == VECTOR && helpers->length;
        fill_in(paster, out, is_conditional ? "\n#if $VECTOR\n" : "");
        text_append(out, helpers->bytes, helpers->length);
        text_add(out, is_conditional ? "#endif\n" : "");
    }
}

// The text once more, with helpers of its own, for a processor that has these features.
static void add_level(struct paster *base, struct text *out, const char *text, int level,
                      const char *features)
{
    struct context *context = base->context;
    struct paster paster = paster_new(context, text_format(context, "v%d_", level));
    struct text filled = {.context = context};
    fill_in(&paster, &filled, text);
    fill_in(
        base, out,
        text_format(
            context,
            "#if $DISPATCHES(%d)\n"
            "#define @_v%d_LEVEL %d\n"
            "#ifdef __clang__\n"
            "#pragma clang attribute push(__attribute__((target(\"%s\"))), apply_to = function)\n"
            "#else\n"
            "#pragma GCC push_options\n"
            "#pragma GCC target(\"%s\")\n"
            "#endif\n",
            level, level, level, features, features));
    add_helpers(&paster, out);
    text_append(out, filled.bytes, filled.length);
    text_add(out, "#ifdef __clang__\n"
                  "#pragma clang attribute pop\n"
                  "#else\n"
                  "#pragma GCC pop_options\n"
                  "#endif\n"
                  "#endif\n\n");
}

const char *prelude_assemble(struct context *context, const char *head, const char *body)
{
    struct paster paster = paster_new(context, "");
    if (!context->options.host_declares_glue && !context->options.cpp)
        paste(&paster, "glue");
    struct text filled = {.context = context}, all = {.context = context};
    const char *leveled = fill_in(&paster, &filled, body);
    if (*leveled++) {
        const char *rest = fill_in(&paster, &filled, leveled) + 1;
        add_level(&paster, &filled, leveled, 3, LEVEL_3);
        add_level(&paster, &filled, leveled, 4, LEVEL_3 ",avx512f,avx512vl,avx512dq,avx512bw");
        fill_in(&paster, &filled, rest);
    }
    fill_in(&paster, &all, head);
    add_helpers(&paster, &all);
    text_append(&all, filled.bytes, filled.length);
    context_discard(context, filled.bytes, filled.capacity);
    return text_string(&all);
}
