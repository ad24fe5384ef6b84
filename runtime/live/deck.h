// One version of a program as it plays live, with controls that both threads can move.
//
// The main thread builds a deck and gives it to the engine. From then on the instrument, the score
// and the buffers are the audio thread's, except while the deck is broken.
#ifndef URFAUST_RUNTIME_LIVE_DECK_H
#define URFAUST_RUNTIME_LIVE_DECK_H

#include <stdatomic.h>

#include "runtime/instrument/score.h"

struct deck {
    struct patch patch;
    struct instrument *instrument;
    struct score score;
    struct change *changes; // The score's, which the deck frees.
    struct buffers inputs, outputs;
    struct shared_control *controls;
    atomic_bool broken;       // It gave NaN or infinity, and is silent until it is reset.
    atomic_bool note_blew_up; // One note did so, and is left out. The main thread clears this.
};

// For the main thread.

// Takes over the patch, also when memory runs out and it returns NULL.
struct deck *deck_new(struct patch patch, int rate);
void deck_free(struct deck *deck); // NULL is allowed.

void deck_set(struct deck *deck, int control, double value);
double deck_get(struct deck *deck, int control);

// Controls that were moved in `old` keep their values, by path. The others start from their
// initial values, so that editing one of those is heard.
void deck_keep_controls(struct deck *deck, struct deck *old);

// Gives a broken deck fresh state, with its controls kept. False if memory ran out.
bool deck_reset(struct deck *deck);

// For the audio thread, and only if the deck is not broken.

// Takes in the controls that the main thread moved, and shows it those that moved here.
void deck_exchange_controls(struct deck *deck);

// Computes `outputs` from `inputs`. If they are not finite, silences them and breaks the deck.
void deck_compute(struct deck *deck, int frames);

#endif
