// The public entry points. A compilation runs on a thread of its own, which gives the recursive
// passes a stack of known size whatever the caller's is, and a locale whose numbers have a point.
#include "compiler/compile.h"

#include "compiler/base/embedded.h"
#include "compiler/base/source.h"

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>

// Left below the limit, for the C library and for walks that are bounded by an earlier one.
enum { SPARE_STACK_BYTES = 32 * MEGABYTE };

struct compilation {
    urfaust_result result; // First, so that a result leads back to its compilation.
    struct context context;
    const char *path, *text;
    size_t length;
    urfaust_diagnostic out_of_memory;
};

static void list_files(struct compilation *compilation)
{
    struct context *context = &compilation->context;
    const char **files = NEW_ARRAY(context, const char *, context->sources.count);
    for (size_t i = 0; i < context->sources.count; i++)
        if (context->sources.items[i]->on_disk)
            files[compilation->result.file_count++] = context->sources.items[i]->path;
    compilation->result.files = files;
}

static void run_passes(struct compilation *compilation)
{
    struct context *context = &compilation->context;
    context->stack_floor = (uintptr_t)__builtin_frame_address(0) - LIMIT_STACK_BYTES;
    if (!setjmp(context->escape)) {
        compile(context, compilation->path, compilation->text, compilation->length,
                &compilation->result);
        compilation->result.ok = true;
    }
    if (!setjmp(context->escape))
        list_files(compilation);
}

static void *run_thread(void *compilation)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain) {
        locale_t previous = uselocale(plain);
        run_passes(compilation);
        uselocale(previous);
        freelocale(plain);
    }
    return NULL;
}

static void run_on_own_stack(struct compilation *compilation)
{
    pthread_attr_t attributes;
    pthread_t thread = 0;
    if (pthread_attr_init(&attributes))
        return;
    if (!pthread_attr_setstacksize(&attributes, LIMIT_STACK_BYTES + SPARE_STACK_BYTES) &&
        !pthread_create(&thread, &attributes, run_thread, compilation))
        pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

static void finish(struct compilation *compilation)
{
    urfaust_result *result = &compilation->result;
    result->diagnostics = compilation->context.diagnostics.items;
    result->diagnostic_count = compilation->context.diagnostics.count;
    if (result->ok)
        return;
    result->c = result->json = result->xml = result->explanation = NULL;
    result->pages = NULL;
    result->page_count = 0;
    for (size_t i = 0; i < result->diagnostic_count; i++)
        if (result->diagnostics[i].severity == URFAUST_ERROR)
            return;
    compilation->out_of_memory =
        (urfaust_diagnostic){URFAUST_ERROR, "urfaust", .message = "out of memory"};
    result->diagnostics = &compilation->out_of_memory;
    result->diagnostic_count = 1;
}

urfaust_result *urfaust_compile(const char *path, const char *text, size_t length,
                                const urfaust_options *options)
{
    struct compilation *compilation = calloc(1, sizeof *compilation);
    if (!compilation)
        return NULL;
    compilation->path = path ? path : "program";
    compilation->text = text;
    compilation->length = length;
    urfaust_options *own = &compilation->context.options;
    if (options)
        *own = *options;
    own->class_name = own->class_name ? own->class_name : "mydsp";
    own->process_name = own->process_name ? own->process_name : "process";
    own->super_class_name = own->super_class_name ? own->super_class_name : "dsp";
    own->cpp = own->cpp && !own->jit_has_function;
    if (own->timeout_seconds > 0)
        compilation->context.deadline = context_now() + own->timeout_seconds;
    run_on_own_stack(compilation);
    finish(compilation);
    return &compilation->result;
}

void urfaust_result_free(urfaust_result *result)
{
    struct compilation *compilation = (struct compilation *)result;
    if (compilation)
        context_release(&compilation->context);
    free(compilation);
}

static const struct embedded_file *library_file(size_t index)
{
    const struct embedded_file *file = embedded_library;
    while (file->name && index--)
        file++;
    return file;
}

const char *urfaust_library_name(size_t index)
{
    return library_file(index)->name;
}

const char *urfaust_library_text(size_t index)
{
    return library_file(index)->text;
}
