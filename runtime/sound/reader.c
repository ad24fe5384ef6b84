// Reading a sound file: see reader.h.
#include "runtime/sound/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool open_descriptor(struct reader *reader, const char *path, struct problem *problem)
{
    reader->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                : open(path, O_RDONLY | O_CLOEXEC);
    struct stat file;
    if (reader->descriptor < 0 || fstat(reader->descriptor, &file) != 0)
        return problem_set(problem, "cannot read %s: %s", path, strerror(errno));
    if (S_ISDIR(file.st_mode))
        return problem_set(problem, "cannot read %s: %s", path, strerror(EISDIR));
    if (S_ISREG(file.st_mode) && file.st_size == 0)
        return problem_set(problem, "the sound file %s is empty", path);
    return true;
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
            return strtoll(at + strlen(remark), NULL, 10) < stated;
    }
    return false;
}

static bool read_header(struct reader *reader, const char *path, struct problem *problem)
{
    SF_INFO info = {0};
    // The descriptor is libsndfile's from here on, even if it fails.
    reader->file = reader->library.sf_open_fd(reader->descriptor, SFM_READ, &info, SF_TRUE);
    reader->descriptor = -1;
    if (!reader->file)
        return problem_set(problem, "%s is not a sound file, or is damaged (%s)", path,
                           reader->library.sf_strerror(NULL));
    if (info.frames == 0)
        return problem_set(problem, "the sound file %s is empty: it has a header but no sound",
                           path);
    reader->channels = info.channels;
    reader->rate = info.samplerate;
    reader->frames = info.seekable && info.frames < SF_COUNT_MAX ? info.frames : -1;
    // A file whose length cannot be found, though it could be searched, has lost its end.
    reader->cut_off = info.seekable && (reader->frames < 0 || log_shows_missing_data(reader));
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

int reader_read(struct reader *reader, struct buffers to, int frames)
{
    int got = (int)reader->library.sf_readf_double(reader->file, reader->interleaved, frames);
    for (int c = 0; c < reader->channels; c++)
        for (int i = 0; i < got; i++)
            to.channel[c][i] = reader->interleaved[i * reader->channels + c];
    reader->position += got;
    // An MP3 file's length is only an estimate, so a little may be missing from a whole one.
    SF_INFO info = {0};
    if (got < frames && reader->position < reader->frames) {
        reader->library.sf_command(reader->file, SFC_GET_CURRENT_SF_INFO, &info, sizeof info);
        enum { MPEG = 0x230000 };
        reader->cut_off |= (info.format & SF_FORMAT_TYPEMASK) != MPEG;
    }
    return got;
}

void reader_close(struct reader *reader)
{
    if (!reader)
        return;
    if (reader->file)
        reader->library.sf_close(reader->file);
    if (reader->descriptor >= 0)
        close(reader->descriptor);
    free(reader->interleaved);
    free(reader);
}
