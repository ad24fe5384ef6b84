// The libtcc tier: see instant.h.
#include "runtime/jit/instant.h"

#include <libtcc.h>
#include <pthread.h>
#include <string.h>

#include "runtime/jit/functions.h"

// libtcc keeps the state of a compilation in globals, so one thread at a time may be inside it.
static pthread_mutex_t libtcc_lock = PTHREAD_MUTEX_INITIALIZER;

static void keep_first_error(void *problem, const char *message)
{
    if (!((struct problem *)problem)->text[0])
        problem_set(problem, "libtcc refused the generated code: %s", message);
}

static void offer(TCCState *tcc, const char *name)
{
    void *address = functions_find(name);
    if (address)
        tcc_add_symbol(tcc, name, address);
}

static bool is_name_character(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

// libtcc cannot list the names that it lacks, so it gets each known name before a parenthesis.
static void offer_called_functions(TCCState *tcc, const char *c)
{
    for (int i = 0; functions_memory_name(i); i++)
        offer(tcc, functions_memory_name(i));
    for (const char *end = strchr(c, '('); end; end = strchr(end + 1, '(')) {
        const char *start = end;
        while (start > c && is_name_character(start[-1]))
            start--;
        char name[32] = "";
        if (start < end && end - start < (int)sizeof name) {
            memcpy(name, start, (size_t)(end - start));
            offer(tcc, name);
        }
    }
}

// Newer releases of libtcc negate through these, which are in the library that we leave out.
static void offer_negative_zeros(TCCState *tcc)
{
    static const float as_float = -0.0F;
    static const double as_double = -0.0;
    tcc_add_symbol(tcc, "__mzerosf", &as_float);
    tcc_add_symbol(tcc, "__mzerodf", &as_double);
}

static bool compile(TCCState *tcc, const char *c)
{
    tcc_set_options(tcc, "-nostdlib -nostdinc -w");
    if (tcc_set_output_type(tcc, TCC_OUTPUT_MEMORY) < 0 || tcc_compile_string(tcc, c) < 0)
        return false;
    offer_called_functions(tcc, c);
    offer_negative_zeros(tcc);
#ifdef TCC_RELOCATE_AUTO
    return tcc_relocate(tcc, TCC_RELOCATE_AUTO) >= 0;
#else
    return tcc_relocate(tcc) >= 0;
#endif
}

static void *find(void *tcc, const char *name)
{
    pthread_mutex_lock(&libtcc_lock);
    void *address = tcc_get_symbol(tcc, name);
    pthread_mutex_unlock(&libtcc_lock);
    return address;
}

struct instant *instant_build(const char *c, struct code *code, struct problem *problem)
{
    problem->text[0] = '\0';
    pthread_mutex_lock(&libtcc_lock);
    TCCState *tcc = tcc_new();
    if (tcc)
        tcc_set_error_func(tcc, problem, keep_first_error);
    bool compiled = tcc && compile(tcc, c);
    if (tcc)
        tcc_set_error_func(tcc, NULL, NULL);
    pthread_mutex_unlock(&libtcc_lock);
    if (compiled && code_bind(code, find, tcc, problem))
        return (struct instant *)tcc;
    keep_first_error(problem, "no reason given");
    instant_free((struct instant *)tcc);
    return NULL;
}

void instant_free(struct instant *instant)
{
    if (!instant)
        return;
    pthread_mutex_lock(&libtcc_lock);
    tcc_delete((TCCState *)instant);
    pthread_mutex_unlock(&libtcc_lock);
}
