// The sound files of a `soundfile` primitive: see bank.h. Each channel is one array with the parts
// end to end. A part with fewer channels than are asked of it repeats its own.
#include "runtime/sound/bank.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runtime/sound/reader.h"

enum {
    MOST_PARTS = 256,
    MOST_CHANNELS = 1024, // As many as libsndfile reads.
    // What Faust's own hosts give for a part that has no file.
    SILENT_FRAMES = 1024,
    SILENT_RATE = 44100,
};

struct bank {
    struct { // Faust's layout.
        void **channel;
        int *length, *rate, *offset;
        int channels, parts;
        bool double_precision;
    } view;
    void *channel[MOST_CHANNELS];
    int length[MOST_PARTS], rate[MOST_PARTS], offset[MOST_PARTS];
    char *path[MOST_PARTS + 1];
    struct reader *reader[MOST_PARTS]; // While loading.
    void *samples;
};

static char *join(const char *folder, size_t folder_length, const char *name, size_t name_length)
{
    char *path = malloc(folder_length + name_length + 2);
    if (path)
        sprintf(path, "%.*s%s%.*s", (int)folder_length, folder, folder_length ? "/" : "",
                (int)name_length, name);
    return path;
}

// Of the places where a file may be, in the order of the search.
static size_t place_count(const char *name, const urfaust_options *options)
{
    return *name == '/' ? 1 : options->import_dir_count + 2;
}

static char *place_path(size_t place, const char *name, size_t length, const char *program_path,
                        const urfaust_options *options)
{
    const char *slash = *name == '/' ? NULL : strrchr(program_path, '/');
    if (place == 0)
        return join(program_path, slash ? (size_t)(slash - program_path) : 0, name, length);
    const char *folder = place == 1 ? "." : options->import_dirs[place - 2];
    return join(folder, strlen(folder), name, length);
}

// The first place where the file exists, or else its bare name.
static char *locate(const char *name, size_t length, const char *program_path,
                    const urfaust_options *options)
{
    for (size_t place = 0; place < place_count(name, options); place++) {
        char *path = place_path(place, name, length, program_path, options);
        if (!path || access(path, F_OK) == 0)
            return path;
        free(path);
    }
    return join("", 0, name, length);
}

// Finds the next name of a list in quotes, or takes the whole of any other text.
static bool next_name(const char *url, const char **name, size_t *length)
{
    if (*url != '{') {
        bool first = !*name;
        *name = url;
        *length = strlen(url);
        return first;
    }
    const char *open = strchr(*name ? *name + *length + 1 : url, '\'');
    const char *close = open ? strchr(open + 1, '\'') : NULL;
    if (!close)
        return false;
    *name = open + 1;
    *length = (size_t)(close - *name);
    return true;
}

static bool open_parts(struct bank *bank, const char *url, const char *program_path,
                       const urfaust_options *options, struct problem *problem)
{
    const char *name = NULL;
    size_t length = 0;
    while (next_name(url, &name, &length)) {
        if (bank->view.parts == MOST_PARTS)
            return problem_set(problem, "a soundfile may have at most %d parts", MOST_PARTS);
        int part = bank->view.parts++;
        bank->path[part] = locate(name, length, program_path, options);
        if (!bank->path[part])
            return problem_no_memory(problem);
        bank->reader[part] = reader_open_measured(bank->path[part], problem);
        if (!bank->reader[part])
            return false;
    }
    return bank->view.parts > 0 || problem_set(problem, "the soundfile list %s names no file", url);
}

// The silence that the missing parts share comes first.
static bool lay_out(struct bank *bank, struct problem *problem)
{
    int64_t total = SILENT_FRAMES;
    for (int part = 0; part < MOST_PARTS; part++) {
        const struct reader *reader = bank->reader[part];
        if (reader && reader->frames > INT_MAX - total)
            return problem_set(problem, "%s is too long for a soundfile", bank->path[part]);
        bank->length[part] = reader ? (int)reader->frames : SILENT_FRAMES;
        bank->rate[part] = reader ? reader->rate : SILENT_RATE;
        bank->offset[part] = reader ? (int)total : 0;
        total += reader ? reader->frames : 0;
        if (reader && reader->channels > bank->view.channels)
            bank->view.channels = reader->channels;
    }
    size_t bytes = (size_t)total * (bank->view.double_precision ? sizeof(double) : sizeof(float));
    bank->samples = calloc((size_t)bank->view.channels, bytes);
    if (!bank->samples)
        return problem_no_memory(problem);
    for (int c = 0; c < MOST_CHANNELS; c++)
        bank->channel[c] = (char *)bank->samples + (size_t)(c % bank->view.channels) * bytes;
    return true;
}

static void store(struct bank *bank, int start, struct buffers block, int frames)
{
    for (int c = 0; c < bank->view.channels; c++) {
        const double *from = block.channel[c % block.channels];
        for (int i = 0; i < frames; i++)
            if (bank->view.double_precision)
                ((double *)bank->channel[c])[start + i] = from[i];
            else
                ((float *)bank->channel[c])[start + i] = (float)from[i];
    }
}

static bool read_part(struct bank *bank, int part, struct problem *problem)
{
    struct reader *reader = bank->reader[part];
    struct buffers block = buffers_new(reader->channels);
    if (!block.channel)
        return problem_no_memory(problem);
    for (int done = 0, got = 1; got > 0 && done < bank->length[part]; done += got) {
        int left = bank->length[part] - done;
        got = reader_read(reader, block, left < BLOCK_FRAMES ? left : BLOCK_FRAMES);
        store(bank, bank->offset[part] + done, block, got);
    }
    buffers_free(block);
    return !reader->cut_off ||
           problem_set(problem, "the sound file %s is cut off or damaged", bank->path[part]);
}

struct bank *bank_load(const char *url, const char *program_path, const urfaust_options *options,
                       struct problem *problem)
{
    struct bank *bank = calloc(1, sizeof *bank);
    if (!bank) {
        problem_no_memory(problem);
        return NULL;
    }
    bank->view.channel = bank->channel;
    bank->view.length = bank->length;
    bank->view.rate = bank->rate;
    bank->view.offset = bank->offset;
    bank->view.double_precision = options->double_precision;
    bool loaded = open_parts(bank, url, program_path, options, problem) && lay_out(bank, problem);
    for (int part = 0; part < bank->view.parts; part++) {
        loaded = loaded && read_part(bank, part, problem);
        reader_close(bank->reader[part]);
    }
    if (loaded)
        return bank;
    bank_free(bank);
    return NULL;
}

void bank_free(struct bank *bank)
{
    if (!bank)
        return;
    for (int part = 0; part < bank->view.parts; part++)
        free(bank->path[part]);
    free(bank->samples);
    free(bank);
}

const char *bank_path(const struct bank *bank, int part)
{
    return bank->path[part];
}

void bank_visit_places(const char *url, const char *program_path, const urfaust_options *options,
                       void (*visit)(void *context, const char *path), void *context)
{
    const char *name = NULL;
    size_t length = 0;
    for (int part = 0; part < MOST_PARTS && next_name(url, &name, &length); part++)
        for (size_t place = 0; place < place_count(name, options); place++) {
            char *path = place_path(place, name, length, program_path, options);
            if (path)
                visit(context, path);
            free(path);
        }
}
