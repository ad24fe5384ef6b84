// Reading, compiling and reporting on the program that an operand names.
#include "cli/program.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/memory.h"
#include "cli/output.h"
#include "cli/terminal.h"
#include "compiler/base/source.h"

// Reading stops here, well past the largest source that the compiler accepts.
enum { MOST_INPUT_BYTES = 128 << 20 };

static struct program_source read_standard_input(void)
{
    char *text = NULL;
    size_t length = 0;
    for (size_t capacity = 4096; capacity <= MOST_INPUT_BYTES; capacity *= 2) {
        text = memory_checked(realloc(text, capacity));
        length += fread(text + length, 1, capacity - length, stdin);
        if (length < capacity)
            break;
    }
    if (ferror(stdin)) {
        terminal_error("cannot read standard input: %s", strerror(errno));
        exit(EXIT_FAILURE);
    }
    return (struct program_source){"stdin", text, length};
}

struct program_source program_source(const char *operand)
{
    static struct program_source standard_input;
    output_protect(operand);
    if (strcmp(operand, "-") != 0)
        return (struct program_source){operand, NULL, 0};
    if (!standard_input.text)
        standard_input = read_standard_input();
    return standard_input;
}

const char *program_base_name(const char *operand)
{
    return source_base_name(program_source(operand).path);
}

void program_report(const urfaust_result *result)
{
    urfaust_print_diagnostics(result, stderr, terminal_has_colour(stderr));
    for (size_t i = 0; i < result->file_count; i++)
        output_protect(result->files[i]);
}

urfaust_result *program_compile(const char *operand, const urfaust_options *options)
{
    struct program_source source = program_source(operand);
    urfaust_result *result =
        memory_checked(urfaust_compile(source.path, source.text, source.length, options));
    program_report(result);
    if (result->ok)
        return result;
    urfaust_result_free(result);
    return NULL;
}
