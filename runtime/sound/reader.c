// Reading a sound file: see reader.h.
#include "runtime/sound/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/base/scratch.h"

static bool open_descriptor(struct reader *reader, const char *path, struct problem *problem)
{
    reader->source.descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                       : open(path, O_RDONLY | O_CLOEXEC);
    struct stat file;
    if (reader->source.descriptor < 0 || fstat(reader->source.descriptor, &file) != 0)
        return problem_set(problem, "cannot read %s: %s", path, strerror(errno));
    if (S_ISDIR(file.st_mode))
        return problem_set(problem, "cannot read %s: %s", path, strerror(EISDIR));
    if (S_ISREG(file.st_mode) && file.st_size == 0)
        return problem_set(problem, "the sound file %s is empty", path);
    reader->is_stream = S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode);
    return true;
}

static bool copy_to_file(struct reader *reader, const char *path, struct problem *problem)
{
    int copy = scratch_open(problem);
    if (copy < 0)
        return false;
    int error = scratch_copy(copy, reader->source.descriptor);
    close(reader->source.descriptor);
    reader->source.descriptor = copy;
    reader->is_stream = false;
    lseek(copy, 0, SEEK_SET);
    return !error || problem_set(problem, "cannot copy %s to %s: %s", path, scratch_folder(),
                                 strerror(error));
}

static bool open_decoder(struct reader *reader, SF_INFO *info, const char *path,
                         struct problem *problem)
{
    struct stream *source = &reader->source;
    enum stream_need need = reader->is_stream ? stream_need(source->descriptor) : STREAM_AS_IT_IS;
    if (need == STREAM_WHOLE && !copy_to_file(reader, path, problem))
        return false;
    if (need == STREAM_REWOUND) {
        SF_VIRTUAL_IO io = stream_io();
        reader->file = reader->library.sf_open_virtual(&io, SFM_READ, info, source);
    } else {
        // The descriptor is libsndfile's from here on, even if it fails.
        reader->file = reader->library.sf_open_fd(source->descriptor, SFM_READ, info, SF_TRUE);
        source->descriptor = -1;
    }
    return reader->file || problem_set(problem, "%s is not a sound file, or is damaged (%s)", path,
                                       reader->library.sf_strerror(NULL));
}

// A program that writes into a pipe cannot go back to fill in the length. It states about the most
// that a signed or an unsigned word holds, or in SoX's AIFF a little less.
static bool stands_for_unknown(long long bytes)
{
    enum { SLACK_BYTES = 1 << 17 };
    return llabs(bytes - INT32_MAX) < SLACK_BYTES || llabs(bytes - UINT32_MAX) < SLACK_BYTES ||
           llabs(bytes - 0x7f000000) < SLACK_BYTES;
}

// libsndfile quietly shortens a WAV or AIFF file whose sound ends early. Only its log tells, with
// a line such as "data : 96000 (should be 4000)".
static bool log_shows_missing_data(const struct reader *reader)
{
    static const char *const chunks[] = {"data : ", "SSND : "};
    static const char remark[] = " (should be ";
    char log[4096] = "";
    reader->library.sf_command(reader->file, SFC_GET_LOG_INFO, log, sizeof log);
    for (size_t i = 0; i < sizeof chunks / sizeof *chunks; i++) {
        char *at = strstr(log, chunks[i]);
        long long stated = at ? strtoll(at + strlen(chunks[i]), &at, 10) : 0;
        if (at && strncmp(at, remark, strlen(remark)) == 0)
            return strtoll(at + strlen(remark), NULL, 10) < stated && !stands_for_unknown(stated);
    }
    return false;
}

static bool read_header(struct reader *reader, const char *path, struct problem *problem)
{
    SF_INFO info = {0};
    if (!open_decoder(reader, &info, path, problem))
        return false;
    if (info.frames == 0)
        return problem_set(problem, "the sound file %s is empty: it has a header but no sound",
                           path);
    reader->channels = info.channels;
    reader->rate = info.samplerate;
    reader->format = info.format & SF_FORMAT_TYPEMASK;
    bool searchable = info.seekable && !reader->is_stream;
    reader->frames = searchable && info.frames < SF_COUNT_MAX ? info.frames : -1;
    // An Ogg file has its length at its end.
    bool lacks_end = reader->format == SF_FORMAT_OGG && reader->frames < 0;
    reader->cut_off = searchable && (lacks_end || log_shows_missing_data(reader));
    reader->interleaved = calloc((size_t)info.channels * BLOCK_FRAMES, sizeof(double));
    return reader->interleaved || problem_no_memory(problem);
}

struct reader *reader_open(const char *path, struct problem *problem)
{
    struct reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        problem_no_memory(problem);
        return NULL;
    }
    if (open_descriptor(reader, path, problem) && sndfile_open(&reader->library, problem) &&
        read_header(reader, path, problem))
        return reader;
    reader_close(reader);
    return NULL;
}

static int decode(struct reader *reader, int frames)
{
    enum { MPEG = 0x230000 };
    int got = (int)reader->library.sf_readf_double(reader->file, reader->interleaved, frames);
    reader->position += got;
    // An MP3 file's length is only an estimate, so a little may be missing from a whole one.
    if (got < frames && reader->format != MPEG)
        reader->cut_off |=
            reader->position < reader->frames || reader->library.sf_error(reader->file) != 0;
    return got;
}

struct reader *reader_open_measured(const char *path, struct problem *problem)
{
    struct reader *first = reader_open(path, problem), *second = NULL;
    if (!first || first->frames >= 0)
        return first;
    if (first->is_stream || strcmp(path, "-") == 0)
        problem_set(problem, "the length of %s is unknown", path);
    else
        second = reader_open(path, problem);
    if (second) {
        while (decode(first, BLOCK_FRAMES) == BLOCK_FRAMES)
            continue;
        second->frames = first->position;
        second->cut_off = first->cut_off;
    }
    reader_close(first);
    return second;
}

int reader_read(struct reader *reader, struct buffers to, int frames)
{
    int got = decode(reader, frames);
    for (int c = 0; c < reader->channels; c++)
        for (int i = 0; i < got; i++)
            to.channel[c][i] = reader->interleaved[i * reader->channels + c];
    return got;
}

void reader_close(struct reader *reader)
{
    if (!reader)
        return;
    if (reader->file)
        reader->library.sf_close(reader->file);
    if (reader->source.descriptor >= 0)
        close(reader->source.descriptor);
    free(reader->interleaved);
    free(reader);
}
