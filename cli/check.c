// `urfaust check`: reports the errors and warnings of any number of programs, as text or as JSON.
#include <stdint.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "cli/program.h"
#include "compiler/base/encoding.h"

static void print_json_string(const char *text)
{
    putchar('"');
    char bytes[ENCODING_LONGEST_JSON];
    while (*text)
        fwrite(bytes, 1, encoding_put_json(bytes, encoding_next(&text)), stdout);
    putchar('"');
}

static void print_json_fields(const urfaust_diagnostic *diagnostic)
{
    fputs("\"file\": ", stdout);
    print_json_string(diagnostic->file);
    printf(", \"line\": %d, \"column\": %d, \"width\": %d, \"message\": ", diagnostic->line,
           diagnostic->column, diagnostic->width);
    print_json_string(diagnostic->message);
}

// Prints each message as an element of an array, with its notes inside it.
static void print_json_elements(const urfaust_result *result, size_t *printed)
{
    static const char *const severities[] = {"error", "warning", "note"};
    const urfaust_diagnostic *at = result->diagnostics;
    for (size_t i = 0; i < result->diagnostic_count;) {
        printf("%s\n  {\"severity\": \"%s\", ", (*printed)++ ? "," : "",
               severities[at[i].severity]);
        print_json_fields(&at[i++]);
        fputs(", \"notes\": [", stdout);
        for (size_t first = i; i < result->diagnostic_count && at[i].severity == URFAUST_NOTE;) {
            fputs(i == first ? "{" : ", {", stdout);
            print_json_fields(&at[i++]);
            putchar('}');
        }
        fputs("]}", stdout);
    }
}

static bool check_files(const struct arguments *arguments, bool json)
{
    bool all_ok = true;
    size_t printed = 0;
    if (json)
        putchar('[');
    for (size_t i = 0; i < arguments->operands.count; i++) {
        struct program_source source = program_source(arguments->operands.items[i]);
        urfaust_result *result = memory_checked(
            urfaust_compile(source.path, source.text, source.length, &arguments->compiler));
        if (json)
            print_json_elements(result, &printed);
        else
            program_report(result);
        all_ok = all_ok && result->ok;
        urfaust_result_free(result);
    }
    if (json)
        puts(printed ? "\n]" : "]");
    return all_ok;
}

int command_check(int argc, char **argv)
{
    bool json = false;
    const struct option options[] = {
        {"--json", NULL, "print the messages as a JSON array on standard output", .flag = &json},
        {0}};
    const struct usage usage = {
        "check",
        "FILE...",
        "Reports the errors and warnings of each program, and writes no code.",
        options,
        .fewest_operands = 1,
        .most_operands = SIZE_MAX};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    bool ok = check_files(&arguments, json);
    options_free(&arguments);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
