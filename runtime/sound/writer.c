// Writing a sound file: see writer.h. libsndfile encodes, but the bytes go through our hands,
// because it does not report every failed write.
#include "runtime/sound/writer.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "runtime/sound/ogg.h"
#include "runtime/sound/sndfile.h"

static const struct format {
    const char *ending;
    int container, usual_bits, most_bits;
} formats[] = {
    {".wav", SF_FORMAT_WAV, 32, 64},  {".flac", SF_FORMAT_FLAC, 24, 24},
    {".ogg", SF_FORMAT_OGG, 0, 0},    {".aiff", SF_FORMAT_AIFF, 24, 64},
    {".aif", SF_FORMAT_AIFF, 24, 64},
};

struct writer {
    struct sndfile library;
    SNDFILE *file;
    const char *name;
    int format, descriptor;
    int error; // The errno of the first write that failed.
    sf_count_t position, length;
    double *interleaved;
};

// A name with no ending, such as a device's, gets WAV.
static const struct format *format_of(const char *name)
{
    const char *ending = strrchr(name, '.');
    if (!ending || strchr(ending, '/'))
        return formats;
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (strcasecmp(ending, formats[i].ending) == 0)
            return &formats[i];
    return NULL;
}

static int encoding_of(int bits)
{
    switch (bits) {
    case 0: return SF_FORMAT_VORBIS;
    case 16: return SF_FORMAT_PCM_16;
    case 24: return SF_FORMAT_PCM_24;
    case 32: return SF_FORMAT_FLOAT;
    case 64: return SF_FORMAT_DOUBLE;
    default: return 0;
    }
}

bool writer_accepts(const char *name, int bits, struct problem *problem)
{
    const struct format *format = format_of(name);
    if (!format)
        return problem_set(problem, "%s should end in .wav, .flac, .ogg or .aiff", name);
    if (!encoding_of(bits))
        return problem_set(problem, "samples have 16, 24, 32 or 64 bits, not %d", bits);
    return bits <= format->most_bits ||
           problem_set(problem, "a %s file cannot hold samples of %d bits", format->ending, bits);
}

static int choose_format(const struct writer_plan *plan)
{
    const struct format *format = format_of(plan->name);
    int bits = plan->bits ? plan->bits : format->usual_bits;
    bool may_be_huge = plan->frames < 0 || (double)plan->frames * plan->channels * bits / 8 > 4e9;
    bool needs_rf64 = format->container == SF_FORMAT_WAV && may_be_huge;
    return (needs_rf64 ? SF_FORMAT_RF64 : format->container) | encoding_of(bits);
}

static sf_count_t file_length(void *writer)
{
    return ((struct writer *)writer)->length;
}

static sf_count_t file_position(void *writer)
{
    return ((struct writer *)writer)->position;
}

static sf_count_t file_seek(sf_count_t offset, int whence, void *context)
{
    struct writer *writer = context;
    sf_count_t base = whence == SEEK_SET   ? 0
                      : whence == SEEK_CUR ? writer->position
                                           : writer->length;
    return writer->position = base + offset;
}

static sf_count_t file_read(void *bytes, sf_count_t count, void *context)
{
    (void)bytes, (void)count, (void)context;
    return 0;
}

static sf_count_t file_write(const void *bytes, sf_count_t count, void *context)
{
    struct writer *writer = context;
    for (sf_count_t done = 0; done < count && !writer->error;) {
        ssize_t written = pwrite(writer->descriptor, (const char *)bytes + done,
                                 (size_t)(count - done), writer->position + done);
        if (written > 0)
            done += written;
        else if (written == 0 || errno != EINTR)
            writer->error = written ? errno : EIO;
    }
    writer->position += count;
    if (writer->position > writer->length)
        writer->length = writer->position;
    return count;
}

static bool check(const struct writer *writer, struct problem *problem)
{
    if (writer->error == ESPIPE)
        return problem_set(problem, "cannot write %s: a sound file cannot go into a pipe",
                           writer->name);
    return !writer->error ||
           problem_set(problem, "cannot write %s: %s", writer->name, strerror(writer->error));
}

static bool start(struct writer *writer, const struct writer_plan *plan, struct problem *problem)
{
    SF_INFO info = {.samplerate = plan->rate, .channels = plan->channels, .format = writer->format};
    SF_VIRTUAL_IO io = {file_length, file_seek, file_read, file_write, file_position};
    if (!writer->library.sf_format_check(&info))
        return problem_set(problem, "the format of %s cannot hold %d channels at %d Hz", plan->name,
                           plan->channels, plan->rate);
    writer->file = writer->library.sf_open_virtual(&io, SFM_WRITE, &info, writer);
    if (!writer->file)
        return problem_set(problem, "cannot write %s at %d Hz: %s", plan->name, plan->rate,
                           writer->library.sf_strerror(NULL));
    // A PEAK chunk holds the time of day.
    writer->library.sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    if ((writer->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64)
        writer->library.sf_command(writer->file, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
    writer->library.sf_command(writer->file, SFC_SET_CLIPPING, NULL, SF_TRUE);
    writer->interleaved = calloc((size_t)plan->channels * BLOCK_FRAMES, sizeof(double));
    return writer->interleaved ? check(writer, problem) : problem_no_memory(problem);
}

struct writer *writer_open(int descriptor, const struct writer_plan *plan, struct problem *problem)
{
    if (!writer_accepts(plan->name, plan->bits, problem))
        return NULL;
    struct writer *writer = malloc(sizeof *writer);
    if (!writer) {
        problem_no_memory(problem);
        return NULL;
    }
    *writer = (struct writer){
        .name = plan->name, .format = choose_format(plan), .descriptor = descriptor};
    if (sndfile_open(&writer->library, problem) && start(writer, plan, problem))
        return writer;
    writer_close(writer, &(struct problem){""});
    return NULL;
}

bool writer_keeps_all(const struct writer *writer)
{
    int encoding = writer->format & SF_FORMAT_SUBMASK;
    return encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE;
}

static double within_full_scale(double sample)
{
    return isnan(sample) ? 0 : sample > 1 ? 1 : sample < -1 ? -1 : sample;
}

bool writer_write(struct writer *writer, struct buffers from, int frames, struct problem *problem)
{
    bool keep = writer_keeps_all(writer);
    for (int c = 0; c < from.channels; c++)
        for (int i = 0; i < frames; i++)
            writer->interleaved[i * from.channels + c] =
                keep ? from.channel[c][i] : within_full_scale(from.channel[c][i]);
    if (writer->library.sf_writef_double(writer->file, writer->interleaved, frames) != frames)
        return problem_set(problem, "cannot write %s: %s", writer->name,
                           writer->library.sf_strerror(writer->file));
    return check(writer, problem);
}

bool writer_close(struct writer *writer, struct problem *problem)
{
    // FLAC's header otherwise comes only with the first frame.
    bool is_flac = (writer->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC;
    if (writer->file && writer->length == 0 && is_flac)
        writer->library.sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
    if (writer->file && writer->library.sf_close(writer->file) != 0 && !writer->error)
        writer->error = EIO;
    if (!writer->error && (writer->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG)
        writer->error = ogg_fix_serial_number(writer->descriptor);
    bool written = check(writer, problem);
    free(writer->interleaved);
    free(writer);
    return written;
}
