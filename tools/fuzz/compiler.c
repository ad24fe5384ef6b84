// A libFuzzer target for the whole compiler. The input is a Faust file, whose length also picks the
// options, so that any Faust file is a seed and any find can be given to urfaust as it is.
#include "compiler/urfaust_compiler.h"

#include <stdint.h>
#include <stdlib.h>

static bool has_function(const char *name)
{
    return name[0] != 'x';
}

static urfaust_options options_for(size_t length)
{
    static const unsigned products[] = {URFAUST_C | URFAUST_JSON, URFAUST_C | URFAUST_EXPLANATION,
                                        URFAUST_C | URFAUST_DIAGRAM, URFAUST_DIAGRAM_PAGES};
    return (urfaust_options){
        .products = products[length % 4],
        .double_precision = length % 3 == 0,
        .scalar = length % 5 == 0,
        .flush_to_zero = length % 7 == 0,
        .jit_has_function = length % 11 < 2 ? has_function : NULL,
        // Most slow inputs are cut short to keep up the pace; the rest must meet a built-in limit.
        .timeout_seconds = length % 13 ? 0.5 : 0,
    };
}

static bool has_error(const urfaust_result *result)
{
    for (size_t index = 0; index < result->diagnostic_count; index++)
        if (result->diagnostics[index].severity == URFAUST_ERROR)
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t length)
{
    urfaust_options options = options_for(length);
    urfaust_result *result = urfaust_compile("fuzz.dsp", (const char *)data, length, &options);
    FILE *nowhere = fopen("/dev/null", "w");
    if (!result || !nowhere || result->ok == has_error(result))
        abort();
    if (result->ok && (options.products & URFAUST_C) && !result->c)
        abort();
    urfaust_print_diagnostics(result, nowhere, length % 2);
    fclose(nowhere);
    urfaust_result_free(result);
    return 0;
}
