// MIDI's channel messages, and those that keep time.
#ifndef URFAUST_RUNTIME_MIDI_MESSAGE_H
#define URFAUST_RUNTIME_MIDI_MESSAGE_H

#include <stdbool.h>
#include <stdint.h>

enum { MIDI_CHANNELS = 16, MIDI_MOST = 127, MIDI_WHEEL_CENTRE = 8192 };

enum midi_kind {
    MIDI_NOTE_OFF = 0x80,
    MIDI_NOTE_ON = 0x90,
    MIDI_KEY_PRESSURE = 0xa0,
    MIDI_CONTROLLER = 0xb0,
    MIDI_PROGRAM = 0xc0,
    MIDI_CHANNEL_PRESSURE = 0xd0,
    MIDI_WHEEL = 0xe0,
    MIDI_CLOCK = 0xf8, // 24 a beat.
    MIDI_START = 0xfa,
    MIDI_STOP = 0xfc,
};

// The status of a start in mid-song, which becomes MIDI_START.
enum { MIDI_CONTINUE = 0xfb };

struct midi_message {
    uint8_t kind, channel; // The channel counts from 0.
    uint8_t first, second; // At most MIDI_MOST.
};

static inline bool midi_is_timing(int status)
{
    return status == MIDI_CLOCK || (status >= MIDI_START && status <= MIDI_STOP);
}

static inline struct midi_message midi_timing(int status)
{
    return (struct midi_message){.kind = status == MIDI_CONTINUE ? MIDI_START : status};
}

// How many data bytes follow a status byte from 0x80 to 0xef.
static inline int midi_data_length(int status)
{
    int kind = status & 0xf0;
    return kind == MIDI_PROGRAM || kind == MIDI_CHANNEL_PRESSURE ? 1 : 2;
}

// A note with no velocity becomes the note's end, which is what it means.
static inline struct midi_message midi_message(int status, int first, int second)
{
    struct midi_message message = {status & 0xf0, status & 0x0f, first & MIDI_MOST,
                                   second & MIDI_MOST};
    if (message.kind == MIDI_NOTE_ON && message.second == 0)
        message.kind = MIDI_NOTE_OFF;
    return message;
}

static inline int midi_wheel_position(struct midi_message message)
{
    return message.second << 7 | message.first;
}

#endif
