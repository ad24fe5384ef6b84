// Finds an architecture file and splits it around the place of the generated C.
//
// As with the reference, a marker counts only on a line of its own, the C goes last if there is no
// marker, and only headers under faust/ are inlined, each once.
#include "cli/architecture.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/output.h"
#include "cli/terminal.h"
#include "compiler/base/official.h"

enum { LONGEST_HEADER_NAME = 255 };

struct loader {
    const struct architecture_options *options;
    FILE *before, *after;
    FILE *current;              // One of those two.
    struct string_list inlined; // Owns its strings.
    bool declares_glue;
};

static bool copy_file(struct loader *loader, const char *name, const char *kind);

static FILE *open_in(const char *folder, size_t length, const char *name)
{
    char *path = memory_format("%.*s%s%s", (int)length, folder, length ? "/" : "", name);
    struct stat file;
    FILE *stream = stat(path, &file) == 0 && !S_ISDIR(file.st_mode) ? fopen(path, "r") : NULL;
    if (stream)
        output_protect(path);
    free(path);
    return stream;
}

static FILE *open_in_list(const char *folders, const char *name)
{
    FILE *stream = NULL;
    while (folders && *folders && !stream) {
        size_t length = strcspn(folders, ":");
        stream = length ? open_in(folders, length, name) : NULL;
        folders += length + (folders[length] == ':');
    }
    return stream;
}

char *architecture_standard_folders(void)
{
    static const char usual[] =
        "/usr/local/share/faust:/usr/share/faust:/usr/local/include:/usr/include";
    const char *given = getenv("FAUST_ARCH_PATH"), *prefix = official_prefix();
    if (!prefix || strcmp(prefix, "/usr") == 0 || strcmp(prefix, "/usr/local") == 0)
        return memory_format("%s:%s", given ? given : "", usual);
    return memory_format("%s:%s" OFFICIAL_FOLDER ":%s/include:%s", given ? given : "", prefix,
                         prefix, usual);
}

static FILE *search(const struct string_list *folders, const char *name)
{
    FILE *stream = open_in("", 0, name);
    if (name[0] == '/')
        return stream;
    for (size_t i = 0; i < folders->count && !stream; i++)
        stream = open_in(folders->items[i], strlen(folders->items[i]), name);
    char *standard = architecture_standard_folders();
    if (!stream)
        stream = open_in_list(standard, name);
    free(standard);
    return stream;
}

static bool is_marker(const char *line, const char *marker)
{
    line += strspn(line, " \t");
    if (strncmp(line, marker, strlen(marker)) != 0)
        return false;
    line += strlen(marker);
    return line[strspn(line, " \t\r\n")] == '\0';
}

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

// `mydsp` is replaced wherever it stands, and `dsp` where it is a word that names no file.
static void copy_line(struct loader *loader, const char *line, bool includes)
{
    const char *super_class = includes ? NULL : loader->options->super_class_name;
    for (const char *at = line; *at;) {
        if (strncmp(at, "mydsp", strlen("mydsp")) == 0) {
            fputs(loader->options->class_name, loader->current);
            at += strlen("mydsp");
        } else if (super_class && strncmp(at, "dsp", strlen("dsp")) == 0 &&
                   !is_word_character(at[strlen("dsp")]) &&
                   (at == line || !is_word_character(at[-1]))) {
            fputs(super_class, loader->current);
            at += strlen("dsp");
        } else {
            fputc(*at++, loader->current);
        }
    }
    if (!strchr(line, '\n'))
        fputc('\n', loader->current);
}

static bool inline_header(struct loader *loader, const char *header)
{
    for (size_t i = 0; i < loader->inlined.count; i++)
        if (strcmp(loader->inlined.items[i], header) == 0)
            return true;
    string_list_add(&loader->inlined, memory_checked(strdup(header)));
    return copy_file(loader, header, "header");
}

static bool take_line(struct loader *loader, const char *line)
{
    char quote[2] = "";
    char header[LONGEST_HEADER_NAME + 1] = "";
    bool includes = sscanf(line, " # include %1[<\"]%255[^>\"]", quote, header) == 2;

    // The reference never declares the glue, so a file written for it does, itself or through a
    // header of its own. Only one with nothing but system headers can need ours.
    bool own_header = includes && (quote[0] == '"' || strstr(header, "faust/"));
    if (loader->current == loader->before && (own_header || strstr(line, "UIGlue;")))
        loader->declares_glue = true;

    if (includes && loader->options->inline_headers && strncmp(header, "faust/", 6) == 0)
        return inline_header(loader, header);
    if (is_marker(line, "<<includeclass>>"))
        loader->current = loader->after;
    else if (!is_marker(line, "<<includeIntrinsic>>"))
        copy_line(loader, line, includes);
    return true;
}

static bool copy_lines(struct loader *loader, FILE *stream, const char *name)
{
    char *line = NULL;
    size_t capacity = 0;
    bool ok = true;
    for (ssize_t length; ok && (length = getline(&line, &capacity, stream)) >= 0;) {
        bool is_text = strlen(line) == (size_t)length;
        if (!is_text)
            terminal_error("%s holds zero bytes: save it as UTF-8 text", name);
        ok = is_text && take_line(loader, line + (strncmp(line, "\xef\xbb\xbf", 3) == 0 ? 3 : 0));
    }
    if (ok && ferror(stream)) {
        terminal_error("cannot read %s: %s", name, strerror(errno));
        ok = false;
    }
    free(line);
    return ok;
}

static bool copy_file(struct loader *loader, const char *name, const char *kind)
{
    FILE *stream = search(&loader->options->folders, name);
    if (!stream) {
        terminal_error("cannot find the %s '%s'; name its folder with -A", kind, name);
        return false;
    }
    bool ok = copy_lines(loader, stream, name);
    fclose(stream);
    return ok;
}

// As with the reference, all of the file lies in the namespace. The generated code opens its own.
static void mark_namespace(struct loader *loader, bool opening)
{
    for (const char *at = loader->options->namespace_name; at && *at;) {
        int length = (int)strcspn(at, ":");
        char *mark = opening ? memory_format("namespace %.*s {\n", length, at)
                             : memory_format("} // namespace\n");
        fputs(mark, loader->before);
        fputs(mark, loader->after);
        free(mark);
        at += length + strspn(at + length, ":");
    }
}

bool architecture_load(struct architecture *architecture,
                       const struct architecture_options *options)
{
    size_t lengths[2];
    struct loader loader = {
        .options = options,
        .before = memory_checked(open_memstream(&architecture->before, &lengths[0])),
        .after = memory_checked(open_memstream(&architecture->after, &lengths[1]))};
    loader.current = loader.before;
    mark_namespace(&loader, true);
    bool ok = copy_file(&loader, options->name, "architecture file");
    mark_namespace(&loader, false);
    architecture->declares_glue = loader.declares_glue;
    fclose(loader.before);
    fclose(loader.after);
    for (size_t i = 0; i < loader.inlined.count; i++)
        free((char *)loader.inlined.items[i]);
    free(loader.inlined.items);
    return ok;
}

void architecture_free(struct architecture *architecture)
{
    free(architecture->before);
    free(architecture->after);
}
