#include "compiler/base/official.h"

#include "compiler/base/array.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool has_libraries(const char *prefix)
{
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s" OFFICIAL_FOLDER "/stdfaust.lib", prefix);
    return *prefix && length < (int)sizeof path && !access(path, R_OK);
}

const char *official_prefix(void)
{
    static const char *const usual[] = {"/usr/local", "/usr", "/opt/homebrew", "/opt/local"};
    const char *given = getenv("URFAUST_FAUST_PREFIX");
    if (given)
        return has_libraries(given) ? given : NULL;
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        if (has_libraries(usual[i]))
            return usual[i];
    return NULL;
}
