// Reads a command line against the command's table and the options that all commands share.
//
// Faust's options are words behind one dash (-pn, -double), so getopt does not fit them.
#include "cli/options.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/output.h"
#include "cli/stand_in.h"
#include "cli/terminal.h"

enum { HELP_COLUMN = 32 };

struct parser {
    const struct usage *usage;
    const struct option *shared;
    char **next, **end;
};

// The option at this place in a table or in its continuation; NULL at the end.
static const struct option *entry(const struct option *option)
{
    while (option && !option->names)
        option = option->more;
    return option;
}

static void print_command(FILE *stream, const struct usage *usage)
{
    fputs("urfaust", stream);
    if (usage->command)
        fprintf(stream, " %s", usage->command);
}

void options_refuse(const struct usage *usage, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *message = memory_vformat(format, values);
    va_end(values);
    terminal_error("%s", message);
    free(message);
    fputs("Try `", stderr);
    print_command(stderr, usage);
    fputs(" --help`.\n", stderr);
    exit(EXIT_USAGE);
}

static void print_option(const struct option *option)
{
    int width = printf("  ");
    for (const char *at = option->names; *at; at++)
        width += *at == ' ' ? printf(", ") : printf("%c", *at);
    if (option->value)
        width += printf(" %s", option->value);
    if (width + 2 > HELP_COLUMN) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
}

static void print_options(const struct option *options)
{
    for (const struct option *option = entry(options); option; option = entry(option + 1))
        if (!option->refusal)
            print_option(option);
}

static _Noreturn void print_help(const struct parser *parser)
{
    const struct usage *usage = parser->usage;
    fputs("Usage: ", stdout);
    print_command(stdout, usage);
    printf(" [OPTION]... %s\n\n%s\n\n", usage->operands, usage->summary);
    if (usage->print_more_help) {
        usage->print_more_help(stdout);
        putchar('\n');
    }
    puts("Options:");
    print_options(usage->options);
    print_options(parser->shared);
    exit(output_flush_standard() ? EXIT_SUCCESS : EXIT_FAILURE);
}

static bool is_among(const char *words, const char *word, size_t length,
                     int (*compare)(const char *, const char *, size_t))
{
    for (const char *at = words; *at;) {
        size_t spelling = strcspn(at, " ");
        if (spelling == length && compare(at, word, length) == 0)
            return true;
        at += spelling + (at[spelling] == ' ');
    }
    return false;
}

bool options_has_ending(const char *path, const char *endings)
{
    const char *ending = path ? strrchr(path, '.') : NULL;
    return ending && is_among(endings, ending, strlen(ending), strncasecmp);
}

static const struct option *find_option(const struct parser *parser, const char *name,
                                        size_t length)
{
    const struct option *tables[] = {parser->usage->options, parser->shared};
    for (size_t i = 0; i < 2; i++)
        for (const struct option *option = entry(tables[i]); option; option = entry(option + 1))
            if (is_among(option->names, name, length, strncmp))
                return option;
    return NULL;
}

static void store_number(const struct parser *parser, const struct option *option, const char *word,
                         const char *value)
{
    char *end;
    double number = strtod(value, &end);
    bool in_range = number >= option->low && number <= option->high;
    if (end == value || *end || !in_range || (option->integer && number != floor(number)))
        options_refuse(parser->usage, "%.*s takes a %s from %.15g to %.15g, not '%s'",
                       (int)strcspn(word, "="), word, option->integer ? "whole number" : "number",
                       option->low, option->high, value);
    if (option->integer)
        *option->integer = (long long)number;
    else
        *option->real = number;
}

// `value` is the text attached to `word`, if there is any.
static void apply_option(struct parser *parser, const struct option *option, const char *word,
                         const char *value)
{
    if (option->refusal)
        options_refuse(parser->usage, "%s is not supported: %s", word, option->refusal);
    if (value && !option->value)
        options_refuse(parser->usage, "%.*s takes no value", (int)strcspn(word, "="), word);
    if (option->flag)
        *option->flag = true;
    if (option->cleared)
        *option->cleared = false;
    if (!option->value)
        return;
    if (!value && parser->next == parser->end)
        options_refuse(parser->usage, "%s needs a value: %s %s", word, word, option->value);
    if (!value)
        value = *parser->next++;
    if (option->text)
        *option->text = value;
    if (option->list)
        string_list_add(option->list, value);
    if (option->integer || option->real)
        store_number(parser, option, word, value);
}

static void parse_option(struct parser *parser, const char *word)
{
    size_t length = strcspn(word, "=");
    const char *value = word[length] ? word + length + 1 : NULL;
    const struct option *option = find_option(parser, word, length);
    if (!option && word[1] == 'I') { // -Ifolder, as C compilers have it.
        option = find_option(parser, word, 2);
        value = word + 2;
    }
    if (!option)
        options_refuse(parser->usage, "unknown option '%s'", word);
    apply_option(parser, option, word, value);
}

static void check_operands(const struct usage *usage, const struct string_list *operands)
{
    if (operands->count < usage->fewest_operands)
        options_refuse(usage, "no file was named");
    if (operands->count > usage->most_operands)
        options_refuse(usage, "'%s' is one argument too many: expected only %s",
                       operands->items[usage->most_operands], usage->operands);
}

void options_parse(struct arguments *arguments, const struct usage *usage, int argc, char **argv)
{
    *arguments = (struct arguments){0};
    urfaust_options *compiler = &arguments->compiler;
    compiler->prefer_official_libraries = stand_in_active();
    bool help = false;
    const struct option shared[] = {
        {"-I --import-dir", "DIR", "look for imports in DIR too", .list = &arguments->import_dirs},
        {"-pn --process-name", "NAME", "start from NAME instead of process",
         .text = &compiler->process_name},
        {"-single --single-precision-floats", NULL, "compute in float (the default)",
         .cleared = &compiler->double_precision},
        {"-double --double-precision-floats", NULL, "compute in double",
         .flag = &compiler->double_precision},
        {"-h --help", NULL, "print this help", .flag = &help},
        {0}};
    struct parser parser = {usage, shared, argv, argv + argc};
    bool options_ended = false;
    while (parser.next < parser.end && !help) {
        const char *word = *parser.next++;
        if (options_ended || word[0] != '-' || !word[1])
            string_list_add(&arguments->operands, word);
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else
            parse_option(&parser, word);
    }
    if (help)
        print_help(&parser);
    check_operands(usage, &arguments->operands);
    compiler->import_dirs = arguments->import_dirs.items;
    compiler->import_dir_count = arguments->import_dirs.count;
}

void options_free(struct arguments *arguments)
{
    free(arguments->operands.items);
    free(arguments->import_dirs.items);
}
