// `urfaust play`: plays a program live, under a terminal panel where there is a terminal.
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/perform/interrupt.h"
#include "cli/play/panel.h"
#include "cli/terminal.h"
#include "runtime/base/clock.h"

#define TEND_SECONDS 0.005

static void print_name(const char *system, const char *name)
{
    terminal_write(stdout, system);
    fputs(": ", stdout);
    terminal_write(stdout, name);
}

static void print_midi_port(void *context, const char *system, const char *name)
{
    (void)context;
    fputs("  MIDI  ", stdout);
    print_name(system, name);
    putchar('\n');
}

static bool list_devices(void)
{
    struct problem problem;
    struct audio_device usual = {.number = -1}, device;
    struct audio *audio = audio_open(&problem);
    if (!audio || !(audio_find(audio, NULL, &usual, &problem) || audio_device(audio, 0, &device))) {
        terminal_problem(&problem);
        audio_close(audio);
        return false;
    }
    for (int number = 0; audio_device(audio, number, &device); number++) {
        printf("%6d  ", number);
        print_name(device.system, device.name);
        printf(" (%d in, %d out, %d Hz)%s\n", device.inputs, device.outputs, device.rate,
               number == usual.number ? " [default]" : "");
    }
    struct midi_ports *ports = midi_ports_open(audio_has_jack(audio), &problem);
    if (ports)
        midi_ports_list(ports, print_midi_port, NULL);
    midi_ports_close(ports);
    audio_close(audio);
    return true;
}

// Returns false if the player failed.
static bool keep_playing(struct player *player, struct panel *panel)
{
    while (!interrupt_caught()) {
        if (!player_tend(player))
            return false;
        struct engine_status status = engine_status(player->engine);
        if (status.ended || (panel && !panel_tend(panel, &status)))
            break;
        clock_pause(TEND_SECONDS);
    }
    return true;
}

static bool play(struct player *player, bool with_panel)
{
    struct panel *panel = with_panel && screen_is_available() ? panel_open(player) : NULL;
    if (!panel)
        terminal_note("playing %s on %s %s at %d Hz", player->request->common.operand,
                      player->device.system, player->device.name, player->rate);
    if (player->device.is_jack && player->request->block)
        notices_note(&player->notices,
                     "--block has no effect under JACK: the server's period rules");
    bool held = keep_playing(player, panel);
    panel_close(panel);
    int dropouts = engine_status(player->engine).dropouts;
    if (!held)
        terminal_problem(&player->problem);
    else if (dropouts > 0)
        terminal_note("%d dropout%s: a larger %s may help", dropouts, dropouts == 1 ? "" : "s",
                      player->device.is_jack ? "period in the JACK server" : "--block");
    return held;
}

static bool open_and_play(const struct play_request *request, bool with_panel)
{
    struct player player;
    bool played = player_open(&player, request) && play(&player, with_panel);
    player_close(&player);
    return played;
}

static void check_usage(const struct play_request *request, const struct usage *usage)
{
    if (!request->common.operand)
        options_refuse(usage, "no file was named");
    request_check(&request->common, usage);
    if (request->watch && strcmp(request->common.operand, "-") == 0)
        options_refuse(usage, "--watch needs a file, not standard input");
}

int command_play(int argc, char **argv)
{
    struct play_request request = {.seconds = -1};
    struct request *common = &request.common;
    long long voices = -1;
    bool list = false, with_panel = true, scalar = false, mono = false;
    const struct option options[] = {
        {"--watch", NULL, "play each edit of the file or its imports as it is saved",
         .flag = &request.watch},
        {"--seconds", "S", "stop after this long", .real = &request.seconds, .high = MOST_SECONDS},
        {"--input", "FILE|impulse|noise", "feed the inputs with this (the device)",
         .text = &common->input},
        SETTING_OPTION(&common->settings),
        VOICES_OPTION(&voices),
        MONO_OPTION(&mono),
        {"--midi", "FILE", "also play a standard MIDI file", .text = &common->midi},
        {"--midi-port", "NAME", "listen to the MIDI ports with NAME in theirs (all hardware)",
         .text = &request.midi_port},
        {"--list-devices", NULL, "list the sound devices and MIDI ports", .flag = &list},
        {"--device", "NAME", "the sound device, by number or part of its name",
         .text = &request.device},
        {"--rate", "HZ", "the sample rate (48000, or the device's)", .integer = &common->rate,
         .low = 1, .high = MOST_RATE},
        {"--block", "FRAMES", "the frames computed at a time (the device's choice; not under JACK)",
         .integer = &request.block, .low = 1, .high = 16384},
        {"--jit", "tcc|native|auto", "the tier (auto: tcc at once, native when it is built)",
         .text = &common->jit},
        SCALAR_OPTION(&scalar),
        {"--no-panel", NULL, "just play, even on a terminal", .cleared = &with_panel},
        {0}};
    const struct usage usage = {"play", "FILE",
                                "Plays a program live, with a panel of its controls.", options,
                                .most_operands = 1};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    common->operand = arguments.operands.count ? arguments.operands.items[0] : NULL;
    common->options = arguments.compiler;
    common->options.scalar = scalar;
    request_choose_voices(common, &usage, voices, mono, VOICES_IN_CASE);
    if (!list)
        check_usage(&request, &usage);
    bool done = list ? list_devices() : open_and_play(&request, with_panel);
    free(common->settings.items);
    options_free(&arguments);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
