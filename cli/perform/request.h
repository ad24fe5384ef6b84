// What the commands that run a program are asked for, and loading it. A function that returns
// false or NULL has printed the reason.
#ifndef URFAUST_CLI_PERFORM_REQUEST_H
#define URFAUST_CLI_PERFORM_REQUEST_H

#include "cli/options.h"
#include "cli/perform/setting.h"
#include "runtime/sound/input.h"

enum { MOST_RATE = 1536000 };
#define MOST_SECONDS 1e9

// clang-format off
#define VOICES_OPTION(target) \
    {"--voices", "N", "how many notes may sound at once ([nvoices:N], or 16)", \
     .integer = (target), .high = MOST_VOICES}
#define MONO_OPTION(target) \
    {"--mono", NULL, "one voice, which overlapping keys move without a new attack", \
     .flag = (target)}
// clang-format on

// Zero or NULL means "not given" in all but `operand`.
struct request {
    const char *operand;
    urfaust_options options;
    long long rate;
    const char *input, *midi, *jit;
    struct string_list settings;
    int voices; // As in struct patch_source.
};

enum tier { TIER_AUTO, TIER_TCC, TIER_NATIVE };

// Ends the program with EXIT_USAGE if --set or --jit is malformed.
void request_check(const struct request *request, const struct usage *usage);

// Sets `voices` from the two options; `count` is negative if --voices was not given. Ends the
// program with EXIT_USAGE if they disagree.
void request_choose_voices(struct request *request, const struct usage *usage, long long count,
                           bool mono, int otherwise);

enum tier request_tier(const struct request *request);

// Prints nothing.
bool request_compile(const struct request *request, struct patch *patch);

// Prints the patch's warnings and errors, and keeps outputs off the files that it read.
void request_report(const struct patch *patch, FILE *stream);

// Both leave their result empty if the option was not given.
bool request_open_input(const struct request *request, int rate, int channels,
                        struct input **input);
bool request_read_midi(const struct request *request, bool with_clock, struct midi_file *midi);

// Says what is done to fit the input to a program with this many inputs.
void request_explain_input(const struct request *request, const struct input *input, int channels);

// Warns if the input file turned out to be damaged.
void request_close_input(const struct request *request, struct input *input);

// Builds the native tier and waits for it. Its failure is an error only if it was asked for by
// name. A signal that would end the program first stops the compiler and removes its files.
bool request_await_native(const struct request *request, struct patch *patch);

#endif
