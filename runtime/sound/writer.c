// Writing a sound file: see writer.h. libsndfile encodes, but the bytes go through our hands,
// because it does not report every failed write.
#define _GNU_SOURCE // For fallocate.
#include "runtime/sound/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/base/scratch.h"
#include "runtime/sound/ogg.h"
#include "runtime/sound/sndfile.h"

// WAV and AIFF state their sizes in 32 bits. This leaves room for any header.
#define MOST_SOUND_BYTES (0x1p32 - 0x1p16)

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
    int format, bits;
    int destination;
    int descriptor;   // The same, or a scratch file that is copied to it at the end.
    int error;        // The errno of the first write that failed.
    bool has_reserve; // Room beyond its length, which a shorter sound has to give back.
    sf_count_t position, length;
    int64_t frames;
    void *interleaved; // Floats or doubles.
    // A system call for each block would take as long as computing it.
    char pending[1 << 16];
    sf_count_t pending_position, pending_count;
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

static void choose_format(struct writer *writer, const struct writer_plan *plan)
{
    const struct format *format = format_of(plan->name);
    int bits = writer->bits = plan->bits ? plan->bits : format->usual_bits;
    bool may_be_huge = plan->frames < 0 || (double)plan->frames * plan->channels * bits / 8 > 4e9;
    bool needs_rf64 = format->container == SF_FORMAT_WAV && may_be_huge;
    writer->format = (needs_rf64 ? SF_FORMAT_RF64 : format->container) | encoding_of(bits);
}

static int container_of(const struct writer *writer)
{
    return writer->format & SF_FORMAT_TYPEMASK;
}

static bool has_room(const struct writer *writer, int64_t frames, int channels,
                     struct problem *problem)
{
    bool is_bounded =
        container_of(writer) == SF_FORMAT_AIFF || container_of(writer) == SF_FORMAT_WAV;
    return !is_bounded || (double)frames * channels * writer->bits / 8 <= MOST_SOUND_BYTES ||
           problem_set(problem, "%s would pass the 4 GB that its format holds: use .wav or .flac",
                       writer->name);
}

// The header is finished last. Only a device, or an empty file of our own, allows going back to it.
static bool choose_descriptor(struct writer *writer, struct problem *problem)
{
    struct stat file;
    int mode = fcntl(writer->destination, F_GETFL) & (O_ACCMODE | O_APPEND);
    if (fstat(writer->destination, &file) != 0 || S_ISCHR(file.st_mode) ||
        (S_ISREG(file.st_mode) && file.st_size == 0 && mode == O_RDWR))
        return true;
    writer->descriptor = scratch_open(problem);
    return writer->descriptor >= 0;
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

static void flush(struct writer *writer)
{
    for (sf_count_t done = 0; done < writer->pending_count && !writer->error;) {
        ssize_t written =
            pwrite(writer->descriptor, writer->pending + done,
                   (size_t)(writer->pending_count - done), writer->pending_position + done);
        if (written > 0)
            done += written;
        else if (written == 0 || errno != EINTR)
            writer->error = written ? errno : EIO;
    }
    writer->pending_count = 0;
    writer->pending_position = writer->position;
}

static sf_count_t file_write(const void *bytes, sf_count_t count, void *context)
{
    struct writer *writer = context;
    const sf_count_t most = sizeof writer->pending;
    for (sf_count_t done = 0, part = 0; done < count; done += part) {
        if (writer->pending_count == most ||
            writer->position != writer->pending_position + writer->pending_count)
            flush(writer);
        sf_count_t room = most - writer->pending_count;
        part = count - done < room ? count - done : room;
        memcpy(writer->pending + writer->pending_count, (const char *)bytes + done, (size_t)part);
        writer->pending_count += part;
        writer->position += part;
    }
    if (writer->position > writer->length)
        writer->length = writer->position;
    return count;
}

static bool check(const struct writer *writer, struct problem *problem)
{
    if (writer->error == ESPIPE)
        return problem_set(problem, "cannot write %s: a sound file cannot go to a terminal",
                           writer->name);
    return !writer->error ||
           problem_set(problem, "cannot write %s: %s", writer->name, strerror(writer->error));
}

// A file system writes quicker into room that it has set aside. If it will not, nothing is lost.
static void reserve(struct writer *writer, const struct writer_plan *plan)
{
    double bytes = (double)plan->frames * plan->channels * writer->bits / 8;
    writer->has_reserve = container_of(writer) != SF_FORMAT_FLAC &&
                          bytes >= sizeof writer->pending && bytes <= MOST_SOUND_BYTES &&
                          fallocate(writer->descriptor, FALLOC_FL_KEEP_SIZE, 0, (off_t)bytes) == 0;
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
    // A PEAK chunk holds the time of day. RF64 starts with none, and asking to drop it adds one.
    if (container_of(writer) == SF_FORMAT_RF64)
        writer->library.sf_command(writer->file, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
    else
        writer->library.sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    flush(writer);
    // If that has shortened the header, the rest of the first one would count as sound.
    if (writer->position < writer->length && ftruncate(writer->descriptor, writer->position) == 0)
        writer->length = writer->position;
    reserve(writer, plan);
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
    *writer =
        (struct writer){.name = plan->name, .destination = descriptor, .descriptor = descriptor};
    choose_format(writer, plan);
    if (has_room(writer, plan->frames, plan->channels, problem) &&
        sndfile_open(&writer->library, problem) && choose_descriptor(writer, problem) &&
        start(writer, plan, problem))
        return writer;
    writer_abandon(writer);
    return NULL;
}

bool writer_keeps_all(const struct writer *writer)
{
    int encoding = writer->format & SF_FORMAT_SUBMASK;
    return encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE;
}

// libsndfile rounds down for some formats, so it gets samples that need no rounding. `steps` is the
// number of them from 0 to 1, or 0 for a format that has none.
static double representable(double sample, double steps)
{
    sample = isnan(sample) ? 0 : sample > 1 ? 1 : sample < -1 ? -1 : sample;
    return steps > 0 ? rint(sample * steps) / steps : sample;
}

// The groups of four let the C compiler convert with vector instructions at -O2.
static void interleave_floats(float *restrict to, struct buffers from, int frames)
{
    int i = 0;
    const double *left = from.channel[0], *right = from.channel[from.channels - 1];
    for (; from.channels == 1 && i + 4 <= frames; i += 4)
        for (int lane = 0; lane < 4; lane++)
            to[i + lane] = (float)left[i + lane];
    for (; from.channels == 2 && i + 4 <= frames; i += 4) {
        for (int lane = 0; lane < 4; lane++) {
            to[2 * (i + lane)] = (float)left[i + lane];
            to[2 * (i + lane) + 1] = (float)right[i + lane];
        }
    }
    for (; i < frames; i++)
        for (int c = 0; c < from.channels; c++)
            to[i * from.channels + c] = (float)from.channel[c][i];
}

// Returns the frames that were taken.
static sf_count_t encode(struct writer *writer, struct buffers from, int frames)
{
    if ((writer->format & SF_FORMAT_SUBMASK) == SF_FORMAT_FLOAT) {
        interleave_floats(writer->interleaved, from, frames);
        return writer->library.sf_writef_float(writer->file, writer->interleaved, frames);
    }
    bool keep = writer_keeps_all(writer);
    double steps = writer->bits ? ldexp(1, writer->bits - 1) : 0, *samples = writer->interleaved;
    for (int c = 0; c < from.channels; c++)
        for (int i = 0; i < frames; i++)
            samples[i * from.channels + c] =
                keep ? from.channel[c][i] : representable(from.channel[c][i], steps);
    return writer->library.sf_writef_double(writer->file, samples, frames);
}

bool writer_write(struct writer *writer, struct buffers from, int frames, struct problem *problem)
{
    writer->frames += frames;
    if (!has_room(writer, writer->frames, from.channels, problem))
        return false;
    if (encode(writer, from, frames) != frames)
        return problem_set(problem, "cannot write %s: %s", writer->name,
                           writer->library.sf_strerror(writer->file));
    return check(writer, problem);
}

bool writer_close(struct writer *writer, struct problem *problem)
{
    // FLAC's header otherwise comes only with the first frame.
    if (writer->length == 0 && container_of(writer) == SF_FORMAT_FLAC)
        writer->library.sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
    if (writer->library.sf_close(writer->file) != 0 && !writer->error)
        writer->error = EIO;
    writer->file = NULL;
    flush(writer);
    if (writer->has_reserve && !writer->error && ftruncate(writer->descriptor, writer->length) != 0)
        writer->error = errno;
    if (!writer->error && container_of(writer) == SF_FORMAT_OGG)
        writer->error = ogg_fix_serial_number(writer->descriptor);
    if (!writer->error && writer->descriptor != writer->destination)
        writer->error = scratch_copy(writer->destination, writer->descriptor);
    bool written = check(writer, problem);
    writer_abandon(writer);
    return written;
}

void writer_abandon(struct writer *writer)
{
    if (writer->file)
        writer->library.sf_close(writer->file);
    if (writer->descriptor >= 0 && writer->descriptor != writer->destination)
        close(writer->descriptor);
    free(writer->interleaved);
    free(writer);
}
