#include "compiler/base/source.h"

#include "compiler/base/diagnostic.h"
#include "compiler/base/embedded.h"
#include "compiler/base/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char bundled_folder[] = "<bundled>/";

static struct source *add_source(struct context *context, const char *path)
{
    struct source *source = NEW(context, struct source);
    source->path = context_copy(context, path, strlen(path));
    source->name = source_base_name(source->path);
    source->text = "";
    source->base = 1;
    if (context->sources.count) {
        const struct source *last = context->sources.items[context->sources.count - 1];
        source->base = last->base + last->length + 1;
    }
    PUSH(context, context->sources, source);
    return source;
}

// Takes `bytes`, which lie in the arena before a zero byte.
static void set_text(struct context *context, struct source *source, char *bytes, size_t length)
{
    if (length > LIMIT_SOURCE_BYTES)
        diagnostic_fail(context, &(struct origin){{source->base, 0}, NULL},
                        "the file is larger than the limit of %d MB",
                        LIMIT_SOURCE_BYTES / MEGABYTE);
    source->text = encoding_to_utf8(context, bytes, &length);
    source->length = (uint32_t)length;
}

// Reads until the end or just past the size limit. Returns 0 or the error number.
static int read_file(struct context *context, struct source *source, const struct stat *status)
{
    source->on_disk = true;
    source->device = status->st_dev;
    source->inode = status->st_ino;
    size_t capacity = LIMIT_SOURCE_BYTES + 1, length = 0;
    if (S_ISREG(status->st_mode) && status->st_size < LIMIT_SOURCE_BYTES)
        capacity = (size_t)status->st_size;
    char *bytes = context_alloc(context, capacity + 1);
    int file = open(source->path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno;
    ssize_t got = 0;
    while (length < capacity && (got = read(file, bytes + length, capacity - length)) > 0)
        length += (size_t)got;
    int failure = got < 0 ? errno : 0;
    close(file);
    set_text(context, source, bytes, length);
    return failure;
}

struct source *source_open(struct context *context, const char *path, const char *text,
                           size_t length)
{
    struct source *source = add_source(context, path);
    if (text) {
        length = length > LIMIT_SOURCE_BYTES ? LIMIT_SOURCE_BYTES + 1 : length;
        set_text(context, source, context_copy(context, text, length), length);
        return source;
    }
    struct stat status;
    int failure = stat(path, &status) ? errno : read_file(context, source, &status);
    if (failure)
        diagnostic_fail_on_file(context, source->path,
                                text_format(context, "cannot read it: %s", strerror(failure)));
    return source;
}

struct search {
    struct context *context;
    const char *name;
    const struct origin *origin;
};

static struct source *look_in(const struct search *search, const char *folder, size_t length,
                              bool is_library)
{
    struct context *context = search->context;
    const char *slash = length && folder[length - 1] != '/' ? "/" : "";
    const char *path = text_format(context, "%.*s%s%s", (int)length, folder, slash, search->name);
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode)) {
        PUSH(context, context->absent_files, path);
        return NULL;
    }
    for (size_t i = 0; i < context->sources.count; i++) {
        struct source *known = context->sources.items[i];
        if (known->on_disk && known->device == status.st_dev && known->inode == status.st_ino)
            return known;
    }
    struct source *source = add_source(context, path);
    const char *suffix = strrchr(path, '.');
    source->name = search->name;
    source->is_library = is_library || (suffix && !strcmp(suffix, ".lib"));
    int failure = read_file(context, source, &status);
    if (failure)
        diagnostic_fail(context, search->origin, "cannot read '%s': %s", path, strerror(failure));
    return source;
}

struct source *source_bundled(struct context *context, const char *name)
{
    const struct embedded_file *file = embedded_library;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    if (!file->name)
        return NULL;
    for (size_t i = 0; i < context->sources.count; i++)
        if (context->sources.items[i]->text == file->text)
            return context->sources.items[i];
    struct source *source =
        add_source(context, text_format(context, "%s%s", bundled_folder, file->name));
    source->text = file->text;
    source->length = (uint32_t)file->length;
    source->is_bundled = source->is_library = true;
    return source;
}

static struct source *look_on_search_path(const struct search *search)
{
    const urfaust_options *options = &search->context->options;
    struct source *found = NULL;
    for (size_t i = 0; !found && i < options->import_dir_count; i++)
        found = look_in(search, options->import_dirs[i], strlen(options->import_dirs[i]), true);
    for (const char *list = getenv("FAUST_LIB_PATH"); !found && list && *list;) {
        size_t length = strcspn(list, ":");
        found = look_in(search, list, length, true);
        list += length + (list[length] == ':');
    }
    return found;
}

struct source *source_import(struct context *context, const char *name, const struct origin *origin)
{
    const struct search search = {context, name, origin};
    const struct source *importer = source_of(context, origin->span);
    struct source *found = NULL;
    if (importer->is_bundled)
        found = source_bundled(context, name);
    else if (name[0] != '/')
        found = look_in(&search, importer->path,
                        (size_t)(source_base_name(importer->path) - importer->path),
                        importer->is_library);
    if (!found)
        found = look_in(&search, "", 0, false);
    if (!found)
        found = look_on_search_path(&search);
    const char *official = context->official_folder;
    if (!found && official)
        return name[0] == '/' ? NULL : look_in(&search, official, strlen(official), true);
    return found ? found : source_bundled(context, name);
}

struct source *source_of(const struct context *context, struct span span)
{
    for (size_t i = context->sources.count; i-- > 0;)
        if (context->sources.items[i]->base <= span.offset)
            return context->sources.items[i];
    return NULL;
}

static void index_lines(struct context *context, struct source *source)
{
    PUSH(context, source->line_starts, 0);
    for (uint32_t i = 0; i < source->length; i++)
        if (source->text[i] == '\n')
            PUSH(context, source->line_starts, i + 1);
}

struct location source_locate(struct context *context, struct span span)
{
    span.offset = span.offset ? span.offset : 1;
    struct source *source = source_of(context, span);
    if (!source->line_starts.count)
        index_lines(context, source);
    uint32_t offset = span.offset - source->base;
    size_t low = 0, high = source->line_starts.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(source->line_starts.items[middle] <= offset ? &low : &high) = middle;
    }
    const char *start = source->text + source->line_starts.items[low], *at = source->text + offset;
    int column = 1 + (int)encoding_count_characters(start, (size_t)(at - start));
    return (struct location){source, (int)low + 1, column, start, at};
}

const struct origin *source_blame(const struct context *context, const struct origin *origin)
{
    for (; origin && origin->caller; origin = origin->caller) {
        const struct source *source = source_of(context, origin->span);
        if (source && !source->is_library)
            break;
    }
    return origin;
}

const char *source_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
