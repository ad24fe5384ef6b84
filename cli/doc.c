// `urfaust doc`: the bundled library's reference, for a terminal or as a Markdown page.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/doc/manual.h"
#include "cli/options.h"
#include "cli/terminal.h"

enum { PAGE_WIDTH = 80, INDENT = 4, MOST_SUGGESTIONS = 8, LEAST_LIKENESS = 3 };

static const char *short_name(const char *name)
{
    const char *dot = strchr(name, '.');
    return dot ? dot + 1 : name;
}

// Adds a word to an indented paragraph. Returns the new column; a paragraph starts from 0.
static int print_word(int column, const char *word, int length)
{
    if (column > 0 && column + 1 + length > PAGE_WIDTH) {
        putchar('\n');
        column = 0;
    }
    return column + printf("%*s%.*s", column ? 1 : INDENT, "", length, word);
}

static void print_wrapped(const char *text)
{
    for (int column = 0; *text; text += strspn(text, " \n")) {
        int length = (int)strcspn(text, " \n");
        column = print_word(column, text, length);
        text += length;
        if (strncmp(text, "\n\n", 2) == 0) {
            fputs("\n\n", stdout);
            column = 0;
        }
    }
    putchar('\n');
}

static void print_heading(const struct manual_entry *entry)
{
    bool bold = terminal_has_colour(stdout);
    fputs(bold ? "\033[1m" : "", stdout);
    if (entry->is_library)
        printf("%s: %s (%s)", entry->name, entry->heading, entry->file);
    else
        fputs(entry->heading, stdout);
    puts(bold ? "\033[0m" : "");
}

static void print_index(const struct manual *manual)
{
    for (size_t i = 0; i < manual->count;) {
        print_heading(&manual->entries[i]);
        int column = 0;
        for (i++; i < manual->count && !manual->entries[i].is_library; i++) {
            const char *name = short_name(manual->entries[i].name);
            column = print_word(column, name, (int)strlen(name));
        }
        puts("\n");
    }
    puts("`urfaust doc fi` describes a library, and `urfaust doc fi.lowpass` one function.");
}

// A library is picked by its prefix or file, and brings its definitions. A definition is picked by
// its name, with or without the prefix, or by one of its members, as in `fi.svf.lp`.
static bool is_picked(const struct manual_entry *entry, const struct manual_entry *library,
                      const char *topic)
{
    size_t length = strlen(entry->name);
    if (strcmp(topic, library->name) == 0 || strcmp(topic, library->file) == 0)
        return true;
    return !entry->is_library && (strcmp(topic, short_name(entry->name)) == 0 ||
                                  (strncmp(topic, entry->name, length) == 0 &&
                                   (topic[length] == '\0' || topic[length] == '.')));
}

static bool print_topic(const struct manual *manual, const char *topic)
{
    const struct manual_entry *library = manual->entries;
    bool found = false;
    for (size_t i = 0; i < manual->count; i++) {
        const struct manual_entry *entry = &manual->entries[i];
        if (entry->is_library)
            library = entry;
        if (!is_picked(entry, library, topic))
            continue;
        if (found)
            putchar('\n');
        print_heading(entry);
        print_wrapped(entry->text);
        found = true;
    }
    return found;
}

// The longest start of `word` that stands anywhere in `name`, in any letter case.
static size_t likeness(const char *name, const char *word)
{
    size_t best = 0;
    for (; *name; name++) {
        size_t length = 0;
        while (word[length] &&
               tolower((unsigned char)word[length]) == tolower((unsigned char)name[length]))
            length++;
        best = length > best ? length : best;
    }
    return best;
}

static void suggest(const struct manual *manual, const char *topic)
{
    const char *word = short_name(topic);
    size_t best = LEAST_LIKENESS;
    for (size_t i = 0; i < manual->count; i++) {
        size_t score = likeness(manual->entries[i].name, word);
        best = score > best ? score : best;
    }
    for (size_t i = 0, shown = 0; i < manual->count && shown < MOST_SUGGESTIONS; i++)
        if (likeness(manual->entries[i].name, word) == best) {
            terminal_note("did you mean '%s'?", manual->entries[i].name);
            shown++;
        }
    terminal_note("`urfaust doc` lists every name");
}

static const char markdown_opening[] =
    "# The standard library\n\n"
    "<!-- `make library-docs` writes this page from the comments in stdlib/. -->\n\n"
    "`import(\"stdfaust.lib\");` defines the prefixes below. The libraries are part of the\n"
    "program, and `urfaust doc NAME` prints any entry of this page.\n\n"
    "They are a subset of Faust's official libraries, with the same file names, order of\n"
    "arguments and samples; `sfz` is urfaust's own. A program that needs a function which is not\n"
    "here is compiled with [the official libraries](moving.md#the-libraries), if they are "
    "installed.\n\n"
    "Each entry starts with the way it is used: `_ : fi.pole(p) : _` has one input and one\n"
    "output. Parameters that are left out become inputs.\n\n"
    "| Prefix | Library | File |\n|---|---|---|\n";

static void print_markdown(const struct manual *manual)
{
    const struct manual_entry *end = manual->entries + manual->count;
    fputs(markdown_opening, stdout);
    for (const struct manual_entry *entry = manual->entries; entry < end; entry++)
        if (entry->is_library)
            printf("| [`%s`](#%s) | %s | `%s` |\n", entry->name, entry->name, entry->heading,
                   entry->file);
    for (const struct manual_entry *entry = manual->entries; entry < end; entry++) {
        if (entry->is_library)
            printf("\n## %s\n\n**%s.**\n%s", entry->name, entry->heading, entry->text);
        else
            printf("\n### %s\n\n`%s`\n\n%s", entry->name, entry->heading, entry->text);
    }
}

int command_doc(int argc, char **argv)
{
    bool markdown = false;
    const struct option options[] = {
        {"--markdown", NULL, "print the whole reference as Markdown", .flag = &markdown}, {0}};
    const struct usage usage = {
        "doc", "[NAME]",
        "Describes a function (fi.lowpass) or a prefix (fi) of the bundled library, or lists all.",
        options, .most_operands = 1};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    const char *topic = arguments.operands.count ? arguments.operands.items[0] : NULL;
    options_free(&arguments);
    if (markdown && topic)
        options_refuse(&usage, "--markdown prints the whole reference, and takes no name");

    struct manual manual = manual_read();
    int status = EXIT_SUCCESS;
    if (markdown) {
        print_markdown(&manual);
    } else if (!topic) {
        print_index(&manual);
    } else if (!print_topic(&manual, topic)) {
        terminal_error("the bundled library has nothing named '%s'", topic);
        suggest(&manual, topic);
        status = EXIT_FAILURE;
    }
    manual_free(&manual);
    return status;
}
