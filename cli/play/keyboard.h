// The computer's keys as a piano: the home row is the white keys from C, the row above the black.
// A terminal never says that a key was let go, so a note lasts a while, or as the key repeats.
#ifndef URFAUST_CLI_PLAY_KEYBOARD_H
#define URFAUST_CLI_PLAY_KEYBOARD_H

#include "runtime/live/ring.h"
#include "runtime/midi/message.h"

struct keyboard {
    struct ring *queue;
    int octave;                    // 4 starts at middle C.
    double pressed[MIDI_MOST + 1]; // When each note's key last came; 0 if it is not sounding.
    double ends[MIDI_MOST + 1];
};

struct keyboard keyboard_new(struct ring *queue);

// Plays a note or changes the octave, if the key is one for that.
void keyboard_press(struct keyboard *keyboard, int key, double now);

// Ends the notes whose time is up.
void keyboard_tend(struct keyboard *keyboard, double now);

#endif
