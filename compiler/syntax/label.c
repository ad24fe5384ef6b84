#include "compiler/syntax/label.h"

#include "compiler/base/text.h"

#include <string.h>

const struct group *label_enter(struct context *context, const struct group *parent,
                                enum group_kind kind, const struct symbol *label)
{
    const uintptr_t key[] = {(uintptr_t)parent, (uintptr_t)label, kind};
    void **slot = map_slot(context, &context->groups, key, sizeof key);
    if (!*slot) {
        struct group *group = NEW(context, struct group);
        *group = (struct group){parent, label, kind};
        *slot = group;
    }
    return *slot;
}

static enum group_kind kind_of(char letter)
{
    if (letter == 'h' || letter == 'H')
        return GROUP_HORIZONTAL;
    return letter == 't' || letter == 'T' ? GROUP_TABS : GROUP_VERTICAL;
}

const struct symbol *label_follow(struct context *context, const struct group **group,
                                  const struct symbol *label)
{
    for (const char *rest = label->text;;) {
        if (rest[0] == '/') {
            *group = NULL;
            rest++;
        } else if (!strncmp(rest, "./", 2)) {
            rest += 2;
        } else if (!strncmp(rest, "../", 3)) {
            *group = *group ? (*group)->parent : NULL;
            rest += 3;
        } else if (rest[0] && rest[1] == ':') {
            size_t length = strcspn(rest + 2, "/");
            *group = label_enter(context, *group, kind_of(rest[0]),
                                 context_symbol(context, rest + 2, length));
            rest += 2 + length + (rest[2 + length] == '/');
        } else {
            return context_symbol(context, rest, strlen(rest));
        }
    }
}

static const char *trimmed(struct text *text)
{
    const char *start = text_string(text);
    while (text->length && strchr(" \t", start[text->length - 1]))
        text->length--;
    text_string(text);
    return start + strspn(start, " \t");
}

static int compare_metadata(const void *left, const void *right)
{
    const struct metadatum *a = left, *b = right;
    int order = strcmp(a->key, b->key);
    return order ? order : strcmp(a->value, b->value);
}

// Reads from just after a '[' to just after its ']'. An item that is never closed is dropped.
static const char *read_metadatum(struct context *context, const char *raw, struct label *label)
{
    struct text key = {.context = context}, value = key, *current = &key;
    for (int depth = 1; *raw; raw++) {
        if (*raw == '\\') {
            if (raw[1])
                text_add_char(current, *++raw);
            continue;
        }
        depth += (*raw == '[') - (*raw == ']');
        if (!depth) {
            PUSH(context, label->metadata, (struct metadatum){trimmed(&key), trimmed(&value)});
            return raw + 1;
        }
        if (*raw == ':' && depth == 1 && current == &key)
            current = &value;
        else
            text_add_char(current, *raw);
    }
    return raw;
}

struct label label_parse(struct context *context, const char *raw)
{
    struct label label = {0};
    struct text name = {.context = context};
    while (*raw) {
        char character = *raw++;
        if (character == '[')
            raw = read_metadatum(context, raw, &label);
        else if (character != '\\')
            text_add_char(&name, character);
        else if (*raw)
            text_add_char(&name, *raw++);
    }
    label.name = trimmed(&name);
    SORT(context, label.metadata, compare_metadata);
    size_t kept = 0;
    for (size_t i = 0; i < label.metadata.count; i++)
        if (!kept || compare_metadata(&label.metadata.items[kept - 1], &label.metadata.items[i]))
            label.metadata.items[kept++] = label.metadata.items[i];
    label.metadata.count = kept;
    return label;
}
