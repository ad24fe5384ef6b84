// Faust's scripts run `faust` from the PATH, and ask it where the architecture files and headers
// are. Those stay Faust's own, so the answers name its installation.
#include "cli/stand_in.h"

#include <stdlib.h>
#include <string.h>

#include "cli/compile_options.h"
#include "cli/terminal.h"
#include "compiler/base/official.h"
#include "compiler/base/source.h"

static bool is_active;

void stand_in_detect(const char *program)
{
    is_active = program && strcmp(source_base_name(program), "faust") == 0;
}

bool stand_in_active(void)
{
    return is_active;
}

static void print_folders(const struct string_list *given, const char *list)
{
    for (size_t i = 0; i < given->count; i++)
        puts(given->items[i]);
    while (list && *list) {
        size_t length = strcspn(list, ":");
        if (length)
            printf("%.*s\n", (int)length, list);
        list += length + (list[length] == ':');
    }
}

static void print_paths(const struct compile_options *options, const char *prefix)
{
    puts("FAUST dsp library paths:");
    print_folders(&options->arguments.import_dirs, getenv("FAUST_LIB_PATH"));
    if (prefix)
        printf("%s" OFFICIAL_FOLDER "\n", prefix);
    puts("\nFAUST architectures paths:");
    char *folders = architecture_standard_folders();
    print_folders(&options->architecture.folders, folders);
    free(folders);
    putchar('\n');
}

bool stand_in_answer(enum query query, const struct compile_options *options)
{
    static const char *const folders[] = {[QUERY_LIBDIR] = "/lib",
                                          [QUERY_INCLUDEDIR] = "/include",
                                          [QUERY_ARCHDIR] = OFFICIAL_FOLDER,
                                          [QUERY_DSPDIR] = OFFICIAL_FOLDER};
    const char *prefix = official_prefix();
    if (query == QUERY_PATHS)
        print_paths(options, prefix);
    else if (prefix)
        printf("%s%s\n", prefix, folders[query]);
    else
        terminal_error("that folder is Faust's, which was not found: " OFFICIAL_ADVICE
                       ", or set URFAUST_FAUST_PREFIX");
    return prefix || query == QUERY_PATHS;
}
