// The public entry points. A compilation runs on a thread of its own, which gives the recursive
// passes a stack of known size whatever the caller's is, and a locale whose numbers have a point.
//
// A program that wants a name or file which its library lacks is compiled once more, from the
// start, with the other library: so the bundled one and Faust's official ones never mix.
#include "compiler/compile.h"

#include "compiler/base/embedded.h"
#include "compiler/base/official.h"
#include "compiler/base/source.h"
#include "compiler/base/text.h"

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

// Left below the limit, for the C library and for walks that are bounded by an earlier one.
enum { SPARE_STACK_BYTES = 32 * MEGABYTE };

struct compilation {
    urfaust_result result; // First, so that a result leads back to its compilation.
    struct context context;
    const char *path, *text;
    size_t length;
    const char *official_prefix; // NULL for the bundled library.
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
    compilation->result.absent_files = context->absent_files.items;
    compilation->result.absent_file_count = context->absent_files.count;
}

static const urfaust_diagnostic *first_error(const struct context *context)
{
    for (size_t i = 0; i < context->diagnostics.count; i++)
        if (context->diagnostics.items[i].severity == URFAUST_ERROR)
            return &context->diagnostics.items[i];
    return NULL;
}

static void run_passes(struct compilation *compilation)
{
    struct context *context = &compilation->context;
    context->stack_floor = (uintptr_t)__builtin_frame_address(0) - LIMIT_STACK_BYTES;
    if (!setjmp(context->escape)) {
        if (compilation->official_prefix)
            context->official_folder =
                text_format(context, "%s" OFFICIAL_FOLDER, compilation->official_prefix);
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
    if (first_error(&compilation->context))
        return;
    compilation->out_of_memory =
        (urfaust_diagnostic){URFAUST_ERROR, "urfaust", .message = "out of memory"};
    result->diagnostics = &compilation->out_of_memory;
    result->diagnostic_count = 1;
}

static struct compilation *attempt(const struct compilation *request)
{
    struct compilation *compilation = malloc(sizeof *compilation);
    if (!compilation)
        return NULL;
    *compilation = *request;
    run_on_own_stack(compilation);
    finish(compilation);
    return compilation;
}

static bool wants_other_library(const struct compilation *compilation)
{
    return compilation->context.other_library_may_help && first_error(&compilation->context);
}

// The note comes first, or last after an error. A name that both libraries lack needs none.
static void note_change_of_library(struct compilation *compilation, const struct context *failed)
{
    struct context *context = &compilation->context;
    if (context->missing && !strcmp(context->missing, failed->missing))
        return;
    if (setjmp(context->escape))
        return;
    urfaust_diagnostic note = *first_error(failed);
    note.severity = URFAUST_NOTE;
    note.file = text_format(context, "%s", note.file);
    note.source_line = NULL;
    note.message =
        context->official_folder
            ? text_format(context,
                          "the bundled library lacks '%s', so the whole program uses Faust's "
                          "official libraries in %s",
                          failed->missing, context->official_folder)
            : text_format(context,
                          "Faust's official libraries lack '%s', so the whole program uses the "
                          "bundled library",
                          failed->missing);
    PUSH(context, context->diagnostics, note);
    urfaust_diagnostic *all = context->diagnostics.items;
    if (compilation->result.ok) {
        memmove(all + 1, all, (context->diagnostics.count - 1) * sizeof *all);
        all[0] = note;
    }
}

// Returns the attempt that has more to say, and frees the other.
static struct compilation *try_other_library(struct compilation *request, struct compilation *first)
{
    request->official_prefix = first->official_prefix ? NULL : official_prefix();
    if (request->official_prefix == first->official_prefix)
        return first;
    struct stat status;
    if (!request->text && !stat(request->path, &status) && !S_ISREG(status.st_mode)) {
        // A pipe cannot be read again.
        request->text = first->context.sources.items[0]->text;
        request->length = first->context.sources.items[0]->length;
    }
    struct compilation *second = attempt(request);
    if (!second)
        return first;
    // If the program needs something that only the bundled library has, the first error stands.
    bool keeps_first = second->official_prefix && wants_other_library(second);
    struct compilation *kept = keeps_first ? first : second, *other = keeps_first ? second : first;
    note_change_of_library(kept, &other->context);
    finish(kept);
    urfaust_result_free(&other->result);
    return kept;
}

urfaust_result *urfaust_compile(const char *path, const char *text, size_t length,
                                const urfaust_options *options)
{
    struct compilation request = {.path = path ? path : "program", .text = text, .length = length};
    urfaust_options *own = &request.context.options;
    if (options)
        *own = *options;
    own->class_name = own->class_name ? own->class_name : "mydsp";
    own->process_name = own->process_name ? own->process_name : "process";
    own->super_class_name = own->super_class_name ? own->super_class_name : "dsp";
    own->cpp = own->cpp && !own->jit_has_function;
    if (own->timeout_seconds > 0)
        request.context.deadline = context_now() + own->timeout_seconds;
    request.official_prefix = own->prefer_official_libraries ? official_prefix() : NULL;
    struct compilation *compilation = attempt(&request);
    if (compilation && wants_other_library(compilation))
        compilation = try_other_library(&request, compilation);
    return (urfaust_result *)compilation;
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
