// How often each wire's value changes.
#ifndef URFAUST_DRAW_RATES_H
#define URFAUST_DRAW_RATES_H

#include "compiler/draw/sheet.h"

// Sets the rate of every net of the program, whose inputs are audio.
void rates_assign(struct context *context, struct sheet *top);

#endif
