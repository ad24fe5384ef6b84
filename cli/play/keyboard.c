// The computer's keys as a piano: see keyboard.h.
#include "cli/play/keyboard.h"

#include <string.h>

#define NOTE_SECONDS 0.6    // Longer than most terminals wait before a held key repeats.
#define REPEAT_SECONDS 0.08 // A key that comes again this soon is being held.

enum { VELOCITY = 100, MIDDLE_OCTAVE = 4, HIGHEST_OCTAVE = 8 };

static const char piano[] = "awsedftgyhujkolp";

struct keyboard keyboard_new(struct ring *queue)
{
    return (struct keyboard){.queue = queue, .octave = MIDDLE_OCTAVE};
}

static bool send(struct keyboard *keyboard, enum midi_kind kind, int note)
{
    struct midi_message message = midi_message(kind, note, VELOCITY);
    return ring_push(keyboard->queue, &message);
}

static void end_note(struct keyboard *keyboard, int note)
{
    if (keyboard->pressed[note] > 0 && send(keyboard, MIDI_NOTE_OFF, note))
        keyboard->pressed[note] = 0;
}

static void play_note(struct keyboard *keyboard, int note, double now)
{
    bool held = keyboard->pressed[note] > 0 && now - keyboard->pressed[note] < REPEAT_SECONDS;
    if (!held) {
        end_note(keyboard, note);
        send(keyboard, MIDI_NOTE_ON, note);
    }
    keyboard->pressed[note] = now;
    keyboard->ends[note] = now + (held ? 2 * REPEAT_SECONDS : NOTE_SECONDS);
}

void keyboard_press(struct keyboard *keyboard, int key, double now)
{
    const char *place = key > 0 && key < 0x80 ? strchr(piano, key) : NULL;
    if (place)
        play_note(keyboard, 12 * (keyboard->octave + 1) + (int)(place - piano), now);
    if (key == 'z' && keyboard->octave > 0)
        keyboard->octave--;
    if (key == 'x' && keyboard->octave < HIGHEST_OCTAVE)
        keyboard->octave++;
}

void keyboard_tend(struct keyboard *keyboard, double now)
{
    for (int note = 0; note <= MIDI_MOST; note++)
        if (now >= keyboard->ends[note])
            end_note(keyboard, note);
}
