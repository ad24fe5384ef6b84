// Adding parts and nets to a sheet.
#ifndef URFAUST_DRAW_NETLIST_H
#define URFAUST_DRAW_NETLIST_H

#include "compiler/draw/sheet.h"

struct netlist {
    struct context *context;
    struct sheet *sheet;
    const struct origin *within;
    bool backward; // What is added lies on the return path of a loop.
};

// Starts a new sheet for `box`, and gives the nets of its inputs.
void netlist_begin(struct netlist *netlist, const struct box *box, bool is_framed,
                   struct net **inputs, int input_count);

// Adds the outputs, and a cut to each net that nothing reads.
struct sheet *netlist_end(struct netlist *netlist, struct net **outputs);

struct part *netlist_add(struct netlist *netlist, enum part_kind kind, const struct box *box,
                         struct net **inputs, int input_count, struct net **outputs,
                         int output_count);

// The sum of any number of nets; of none it is a 0.
struct net *netlist_sum(struct netlist *netlist, struct net **terms, int count);

// The same signal with a name, which `box` gave it.
struct net *netlist_name(struct netlist *netlist, struct net *net, const char *name,
                         const struct box *box);

// The output of a new delay, whose input is connected when the rest of the loop is there.
struct net *netlist_delay(struct netlist *netlist, const struct box *recursion);
void netlist_close_loop(struct net *delayed, struct net *source);

#endif
