// Reads the library's reference out of the files that are embedded in the compiler.
#include "cli/doc/manual.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/memory.h"
#include "compiler/urfaust_compiler.h"

static const char marker[] = "///";

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

// The words of a comment line, without its marker and its newline.
static char *comment_words(const char *line)
{
    line += strlen(marker);
    line += *line == ' ';
    return memory_checked(strndup(line, strcspn(line, "\n")));
}

// Returns the line after the comment.
static const char *read_comment(struct manual_entry *entry, const char *line)
{
    entry->heading = comment_words(line);
    entry->text = memory_checked(strdup(""));
    for (line = next_line(line); starts_with(line, marker); line = next_line(line)) {
        char *words = comment_words(line);
        char *longer = memory_format("%s%s\n", entry->text, words);
        free(words);
        free(entry->text);
        entry->text = longer;
    }
    return line;
}

static char *defined_name(const char *prefix, const char *definition)
{
    static const char keyword[] = "singleprecision ";
    if (starts_with(definition, keyword))
        definition += strlen(keyword);
    return memory_format("%s.%.*s", prefix, (int)strcspn(definition, " (="), definition);
}

static void read_library(struct manual *manual, const char *prefix, size_t file)
{
    size_t first = manual->count;
    for (const char *line = urfaust_library_text(file); *line; line = next_line(line)) {
        if (!starts_with(line, marker))
            continue;
        struct manual_entry entry = {.file = urfaust_library_name(file),
                                     .is_library = manual->count == first};
        line = read_comment(&entry, line);
        entry.name = entry.is_library ? memory_checked(strdup(prefix)) : defined_name(prefix, line);
        manual->entries =
            memory_checked(realloc(manual->entries, (manual->count + 1) * sizeof entry));
        manual->entries[manual->count++] = entry;
    }
}

static bool find_file(const char *name, size_t *index)
{
    for (*index = 0; urfaust_library_name(*index); ++*index)
        if (strcmp(urfaust_library_name(*index), name) == 0)
            return true;
    return false;
}

struct manual manual_read(void)
{
    struct manual manual = {0};
    size_t file;
    if (!find_file("stdfaust.lib", &file))
        return manual;
    for (const char *line = urfaust_library_text(file); *line; line = next_line(line)) {
        char prefix[16], name[64];
        if (sscanf(line, "%15[a-z] = library(\"%63[^\"]", prefix, name) == 2 &&
            find_file(name, &file))
            read_library(&manual, prefix, file);
    }
    return manual;
}

void manual_free(struct manual *manual)
{
    for (size_t i = 0; i < manual->count; i++) {
        free(manual->entries[i].name);
        free(manual->entries[i].heading);
        free(manual->entries[i].text);
    }
    free(manual->entries);
}
