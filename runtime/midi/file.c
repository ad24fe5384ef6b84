// Reading a standard MIDI file. The tracks' events are gathered with their times in ticks and
// sorted; one pass then turns ticks into seconds, since a tempo in any track rules them all.
#include "runtime/midi/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_FILE_BYTES = 32 << 20,
    CLOCKS_A_BEAT = 24,
    MOST_CLOCKS = 100000 * CLOCKS_A_BEAT,
    SYSTEM_EXCLUSIVE = 0xf0,
    ESCAPE = 0xf7,
    META = 0xff,
    META_END_OF_TRACK = 0x2f,
    META_TEMPO = 0x51,
    SEQUENTIAL_TRACKS = 2,      // The format whose tracks follow each other.
    USUAL_TEMPO = 500000,       // Microseconds a beat.
    TIMECODE_DIVISION = 0x8000, // Ticks then divide a video frame instead of a beat.
};

// Reading past the end gives zeros and sets `overrun`.
struct cursor {
    const uint8_t *at, *end;
    bool overrun;
};

struct event {
    uint64_t tick;
    uint32_t order;
    uint32_t tempo; // Not 0 for a change of tempo.
    struct midi_message message;
};

struct parser {
    struct event *events;
    size_t count, capacity;
    uint64_t last_tick;
    bool adds_clock;   // Until the file turns out to keep time itself.
    const char *fault; // Follows the name of the file in a message.
};

static bool fail(struct parser *parser, const char *fault)
{
    parser->fault = fault;
    return false;
}

static struct cursor take(struct cursor *cursor, size_t length)
{
    if (length > (size_t)(cursor->end - cursor->at)) {
        cursor->overrun = true;
        length = (size_t)(cursor->end - cursor->at);
    }
    cursor->at += length;
    return (struct cursor){cursor->at - length, cursor->at, false};
}

static uint32_t read_number(struct cursor *cursor, size_t bytes)
{
    uint32_t number = 0;
    for (struct cursor digits = take(cursor, bytes); digits.at < digits.end; digits.at++)
        number = number << 8 | *digits.at;
    return number;
}

// Seven bits a byte, in at most four bytes; the top bit says that another follows.
static uint32_t read_quantity(struct cursor *cursor)
{
    uint32_t quantity = 0, byte = 0x80;
    for (int i = 0; i < 4 && byte >= 0x80; i++) {
        byte = read_number(cursor, 1);
        quantity = quantity << 7 | (byte & 0x7f);
    }
    return quantity;
}

static bool read_tag(struct cursor *cursor, const char *tag)
{
    struct cursor found = take(cursor, 4);
    return found.end - found.at == 4 && memcmp(found.at, tag, 4) == 0;
}

static bool add(struct parser *parser, struct event event)
{
    if (parser->count == parser->capacity) {
        parser->capacity = 2 * parser->capacity + 256;
        struct event *events = realloc(parser->events, parser->capacity * sizeof *events);
        if (!events)
            return fail(parser, "does not fit in memory");
        parser->events = events;
    }
    event.order = (uint32_t)parser->count;
    parser->events[parser->count++] = event;
    return true;
}

static bool read_meta(struct parser *parser, struct cursor *track, uint64_t tick)
{
    uint32_t type = read_number(track, 1);
    struct cursor data = take(track, read_quantity(track));
    if (type == META_END_OF_TRACK)
        track->at = track->end;
    if (type != META_TEMPO)
        return true;
    uint32_t tempo = read_number(&data, 3);
    if (tempo == 0 || data.overrun)
        return fail(parser, "is damaged: it has an impossible tempo");
    return add(parser, (struct event){.tick = tick, .tempo = tempo});
}

static bool add_timing(struct parser *parser, uint64_t tick, int status)
{
    parser->adds_clock = false;
    return add(parser, (struct event){.tick = tick, .message = midi_timing(status)});
}

// An escape holds bytes to be sent as they are, which is how a file keeps time.
static bool read_escape(struct parser *parser, struct cursor *track, uint64_t tick)
{
    for (struct cursor data = take(track, read_quantity(track)); data.at < data.end; data.at++)
        if (midi_is_timing(*data.at) && !add_timing(parser, tick, *data.at))
            return false;
    return true;
}

// A message may leave out its status byte if it is that of the one before.
static bool read_message(struct parser *parser, struct cursor *track, uint64_t tick, int byte,
                         int *status)
{
    if (byte >= 0x80) {
        *status = byte;
        byte = (int)read_number(track, 1);
    }
    if (*status == 0 || *status >= SYSTEM_EXCLUSIVE)
        return fail(parser, "is damaged: a track holds something that is no MIDI message");
    int second = midi_data_length(*status) == 2 ? (int)read_number(track, 1) : 0;
    return add(parser,
               (struct event){.tick = tick, .message = midi_message(*status, byte, second)});
}

static bool read_track(struct parser *parser, struct cursor track, uint64_t tick)
{
    int status = 0;
    while (track.at < track.end) {
        tick += read_quantity(&track);
        int byte = (int)read_number(&track, 1);
        bool read = true;
        if (byte == META)
            read = read_meta(parser, &track, tick);
        else if (byte == ESCAPE)
            read = read_escape(parser, &track, tick);
        else if (midi_is_timing(byte))
            read = add_timing(parser, tick, byte);
        else if (byte == SYSTEM_EXCLUSIVE)
            take(&track, read_quantity(&track));
        else
            read = read_message(parser, &track, tick, byte, &status);
        if (track.overrun)
            return fail(parser, "is damaged: a track ends in the middle of an event");
        if (!read)
            return false;
    }
    if (tick > parser->last_tick)
        parser->last_tick = tick;
    return true;
}

static bool read_tracks(struct parser *parser, struct cursor file, uint32_t format, uint32_t count)
{
    while (count > 0) {
        bool is_track = read_tag(&file, "MTrk");
        struct cursor chunk = take(&file, read_number(&file, 4));
        if (file.overrun)
            return fail(parser, "is cut off");
        uint64_t start = format == SEQUENTIAL_TRACKS ? parser->last_tick : 0;
        if (is_track && format == SEQUENTIAL_TRACKS &&
            !add(parser, (struct event){.tick = start, .tempo = USUAL_TEMPO}))
            return false;
        if (is_track && !read_track(parser, chunk, start))
            return false;
        count -= is_track;
    }
    return true;
}

static double tick_seconds(uint32_t division, uint32_t tempo)
{
    if (!(division & TIMECODE_DIVISION))
        return tempo * 1e-6 / division;
    uint32_t frame_rate = 256 - (division >> 8);
    return 1 / ((frame_rate == 29 ? 30 / 1.001 : frame_rate) * (division & 0xff));
}

static int compare_events(const void *first, const void *second)
{
    const struct event *a = first, *b = second;
    if (a->tick != b->tick)
        return a->tick < b->tick ? -1 : 1;
    return a->order < b->order ? -1 : a->order > b->order;
}

// Where the pass over the events has come to; the file has the seconds.
struct playback {
    struct midi_file *file;
    uint32_t division, tempo;
    uint64_t tick;
    double clocks; // That have gone by, with the part of the current one.
    int sent_clocks;
};

// Until there is room for the messages, they are only counted.
static void send(struct midi_file *file, double seconds, struct midi_message message)
{
    if (file->messages)
        file->messages[file->count] = (struct timed_message){seconds, message};
    file->count++;
}

static bool advance(struct parser *parser, struct playback *playback, uint64_t tick)
{
    double start = playback->file->seconds, first = playback->clocks;
    double span =
        (double)(tick - playback->tick) * tick_seconds(playback->division, playback->tempo);
    double clock_seconds = playback->tempo * 1e-6 / CLOCKS_A_BEAT;
    playback->tick = tick;
    playback->file->seconds += span;
    playback->clocks += span / clock_seconds;
    if (parser->adds_clock && playback->clocks > MOST_CLOCKS)
        return fail(parser, "has more than the 100,000 beats that [midi:clock] can follow");
    // One that falls on the end of the span, but for rounding, is left to the next.
    while (parser->adds_clock && playback->sent_clocks < playback->clocks - 1e-6) {
        double offset = (playback->sent_clocks++ - first) * clock_seconds;
        send(playback->file, start + (offset > 0 ? offset : 0), midi_timing(MIDI_CLOCK));
    }
    return true;
}

static bool play_events(struct parser *parser, uint32_t division, struct midi_file *file)
{
    struct playback playback = {.file = file, .division = division, .tempo = USUAL_TEMPO};
    *file = (struct midi_file){.messages = file->messages};
    if (parser->adds_clock)
        send(file, 0, midi_timing(MIDI_START));
    for (size_t i = 0; i < parser->count; i++) {
        const struct event *event = &parser->events[i];
        if (!advance(parser, &playback, event->tick))
            return false;
        if (event->tempo)
            playback.tempo = event->tempo;
        else
            send(file, file->seconds, event->message);
    }
    if (!advance(parser, &playback, parser->last_tick))
        return false;
    if (parser->adds_clock)
        send(file, file->seconds, midi_timing(MIDI_STOP));
    return true;
}

static bool convert_times(struct parser *parser, uint32_t division, struct midi_file *file)
{
    if (parser->count > 0)
        qsort(parser->events, parser->count, sizeof *parser->events, compare_events);
    if (!play_events(parser, division, file))
        return false;
    file->messages = calloc(file->count + 1, sizeof *file->messages);
    if (!file->messages)
        return fail(parser, "does not fit in memory");
    return play_events(parser, division, file);
}

static bool parse(struct parser *parser, struct cursor cursor, struct midi_file *file)
{
    enum { RIFF_WRAPPER_BYTES = 20 }; // An .rmi file has this much before the real header.
    struct cursor wrapped = cursor;
    if (cursor.at == cursor.end)
        return fail(parser, "is empty");
    if (read_tag(&wrapped, "RIFF"))
        take(&cursor, RIFF_WRAPPER_BYTES);
    if (!read_tag(&cursor, "MThd"))
        return fail(parser, "is not a standard MIDI file");
    struct cursor header = take(&cursor, read_number(&cursor, 4));
    uint32_t format = read_number(&header, 2), tracks = read_number(&header, 2);
    uint32_t division = read_number(&header, 2);
    if (cursor.overrun || header.overrun)
        return fail(parser, "is cut off");
    uint32_t ticks = division & TIMECODE_DIVISION ? division & 0xff : division;
    if (format > SEQUENTIAL_TRACKS || ticks == 0)
        return fail(parser, "is damaged: its header is impossible");
    return read_tracks(parser, cursor, format, tracks) && convert_times(parser, division, file);
}

bool midi_file_parse(struct midi_file *file, const uint8_t *bytes, size_t length, const char *name,
                     bool with_clock, struct problem *problem)
{
    *file = (struct midi_file){0};
    struct parser parser = {.adds_clock = with_clock};
    bool parsed = parse(&parser, (struct cursor){bytes, bytes + length, false}, file);
    free(parser.events);
    return parsed || problem_set(problem, "%s %s", name, parser.fault);
}

bool midi_file_read(struct midi_file *file, const char *path, bool with_clock,
                    struct problem *problem)
{
    *file = (struct midi_file){0};
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return problem_set(problem, "cannot read %s: %s", path, strerror(errno));
    uint8_t *bytes = malloc(MOST_FILE_BYTES + 1); // Only the pages that get filled cost memory.
    size_t length = bytes ? fread(bytes, 1, MOST_FILE_BYTES + 1, stream) : 0;
    bool read = false;
    if (!bytes || ferror(stream))
        problem_set(problem, "cannot read %s: %s", path, strerror(errno));
    else if (length > MOST_FILE_BYTES)
        problem_set(problem, "%s is larger than the %d MB that a MIDI file may be", path,
                    MOST_FILE_BYTES >> 20);
    else
        read = midi_file_parse(file, bytes, length, path, with_clock, problem);
    free(bytes);
    fclose(stream);
    return read;
}

void midi_file_free(struct midi_file *file)
{
    free(file->messages);
    *file = (struct midi_file){0};
}
