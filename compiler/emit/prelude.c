// Pastes the helpers that the C needs from the files in prelude/.
//
// Those files are series of sections. A section starts with a line `//: name name ...` that lists
// what it defines, and that ends in [float] or [double] if it is for one precision only. The names
// start with urf_ or URF_, for which the class's name is put, so that two classes can share a file.
#include "compiler/emit/emitter.h"

#include "compiler/base/embedded.h"

#include <ctype.h>
#include <string.h>

static const char heading[] = "\n//:";
enum { PREFIX_LENGTH = 4 };

struct section {
    const char *start, *end;
    bool is_plain, is_pasted;
};

struct paster {
    struct context *context;
    struct map sections; // By name, without the prefix.
    struct text plain, vector;
    const char *name;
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
    for (const char *at = strstr(file->text, heading), *next = NULL; at; at = next) {
        const char *names = at + strlen(heading), *body = strchr(names, '\n');
        next = strstr(body, heading);
        if (!strncmp(body - strlen(other), other, strlen(other)))
            continue;
        struct section *section = NEW(paster->context, struct section);
        *section = (struct section){body + 1, next ? next : file->text + file->length,
                                    .is_plain = !strncmp(file->name, "plain", strlen("plain"))};
        for (; *names == ' ' && names[1] != '['; names += 1 + word_length(names + 1)) {
            const char *name = names + 1 + PREFIX_LENGTH;
            *map_slot(paster->context, &paster->sections, name, word_length(name)) = section;
        }
    }
}

static void add_class_name(const struct paster *paster, struct text *out, bool with_underscore)
{
    text_add(out, paster->name);
    if (with_underscore)
        text_add_char(out, '_');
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
    struct section *section = map_find(&paster->sections, name, word_length(name));
    if (!section || section->is_pasted)
        return;
    section->is_pasted = true;
    for (const char *at = section->start; (at = next_mention(section, at)) < section->end;)
        paste(paster, at += PREFIX_LENGTH);
    struct text *out = section->is_plain ? &paster->plain : &paster->vector;
    for (const char *from = section->start; from < section->end;) {
        const char *mention = next_mention(section, from);
        text_append(out, from, (size_t)(mention - from));
        if (mention == section->end)
            break;
        add_class_name(paster, out, true);
        from = mention + PREFIX_LENGTH;
    }
}

static void fill_in(struct paster *paster, struct text *out, const char *text)
{
    for (;;) {
        size_t length = strcspn(text, "$@");
        text_append(out, text, length);
        text += length;
        if (!*text)
            return;
        add_class_name(paster, out, *text == '$');
        if (*text++ == '$')
            paste(paster, text);
    }
}

const char *prelude_assemble(struct context *context, const char *head, const char *body)
{
    struct paster paster = {context, .plain = {.context = context}, .vector = {.context = context},
                            .name = instance_type_name(context)};
    for (const struct embedded_file *file = embedded_prelude; file->name; file++)
        index_file(&paster, file);
    if (!context->options.host_declares_glue && !context->options.cpp)
        paste(&paster, "glue");
    paste(&paster, "VECTOR");
    struct text filled = {.context = context}, all = {.context = context};
    fill_in(&paster, &filled, body);
    fill_in(&paster, &all, head);
    text_append(&all, paster.plain.bytes, paster.plain.length);
    if (paster.vector.length) {
        fill_in(&paster, &all, "\n#if $VECTOR\n");
        text_append(&all, paster.vector.bytes, paster.vector.length);
        text_add(&all, "#endif\n");
    }
    text_append(&all, filled.bytes, filled.length);
    context_discard(context, filled.bytes, filled.capacity);
    return text_string(&all);
}
