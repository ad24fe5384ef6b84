// The main thread's side of playing live: see player.h.
#include "cli/play/player.h"

#include <stdlib.h>

#include "cli/play/reload.h"
#include "cli/terminal.h"
#include "runtime/base/clock.h"

#define MUTED_SECONDS 0.25
#define RESET_NOTICE_SECONDS 3.0 // A program may well blow up again after every reset.
#define LAST_FADE_SECONDS 0.5    // The longest wait for the fade at the end.

static bool choose_device(struct player *player)
{
    const struct play_request *request = player->request;
    struct problem problem;
    player->audio = audio_open(&problem);
    if (player->audio && audio_find(player->audio, request->device, &player->device, &problem))
        player->rate =
            audio_choose_rate(player->audio, &player->device, (int)request->common.rate, &problem);
    return player->rate > 0 || terminal_problem(&problem);
}

// A pipe may give its header only after the sound has started.
static bool tend_feed(struct player *player, int inputs)
{
    enum feed_state state = player->feed ? feed_state(player->feed) : player->feed_state;
    if (state == player->feed_state)
        return true;
    player->feed_state = state;
    if (state == FEED_FAILED) {
        player->problem = *feed_problem(player->feed);
        return false;
    }
    if (!player->notices.for_panel)
        request_explain_input(&player->request->common, feed_input(player->feed), inputs);
    return true;
}

static bool open_sources(struct player *player, const struct patch *patch)
{
    const struct request *request = &player->request->common;
    int inputs = patch_inputs(patch);
    bool with_clock = player->request->watch || patch_follows_clock(patch); // An edit may want it.
    if (!request_read_midi(request, with_clock, &player->midi))
        return false;
    if (request->input)
        player->feed = memory_checked(feed_new(request->input, player->rate, inputs ? inputs : 1));
    return tend_feed(player, inputs) || terminal_problem(&player->problem);
}

// Takes over the patch and the changes.
static void start_engine(struct player *player, struct patch patch, struct change *changes)
{
    size_t count = player->request->common.settings.count;
    struct deck *deck = memory_checked(deck_new(patch, player->rate));
    deck->changes = changes;
    deck->score =
        (struct score){player->rate, changes, count, player->midi.messages, player->midi.count};
    // Even a setting that repeats the initial value is to outlast an edit.
    for (size_t i = 0; i < count && changes[i].seconds == 0; i++)
        deck_set(deck, changes[i].control, changes[i].value);
    double seconds = player->request->seconds;
    player->engine = memory_checked(engine_new(
        deck, player->feed, seconds < 0 ? INT64_MAX : score_frame(seconds, player->rate)));
    player->deck = deck;
}

// Mono goes to both speakers. An edit may need more channels than any before it.
static bool provide_channels(struct player *player, struct problem *problem)
{
    const struct patch *patch = &player->deck->patch;
    struct device_channels wanted = player->wanted;
    if (!player->feed && patch_inputs(patch) > wanted.inputs)
        wanted.inputs = patch_inputs(patch);
    if (wanted.outputs < patch_outputs(patch) && wanted.outputs < player->device.outputs)
        wanted.outputs = patch_outputs(patch);
    if (wanted.outputs < 2)
        wanted.outputs = 2;
    if (wanted.inputs == player->wanted.inputs && wanted.outputs == player->wanted.outputs)
        return true;
    struct device_channels got = player->wanted = wanted;
    if (!audio_start(player->audio, &player->device, player->rate, (int)player->request->block,
                     &got, player->engine, problem))
        return false;
    if (wanted.inputs > 0 && got.inputs == 0)
        notices_warn(&player->notices, "the device gives no input, so the program hears silence: "
                                       "try --input");
    if (got.outputs > 0 && got.outputs < patch_outputs(patch))
        notices_note(&player->notices, "the program's %d outputs are mixed down to the device's %d",
                     patch_outputs(patch), got.outputs);
    return true;
}

// Without MIDI the program still plays, unless a port was asked for.
static bool listen_to_midi(struct player *player, bool hears_midi)
{
    const char *wanted = player->request->midi_port;
    if (!hears_midi && !wanted && !player->request->watch)
        return true;
    struct problem problem;
    player->midi_ports = midi_ports_open(audio_has_jack(player->audio), &problem);
    if (!player->midi_ports && wanted)
        return terminal_problem(&problem);
    if (!player->midi_ports) {
        terminal_note("no MIDI input: %s", problem.text);
        return true;
    }
    int connected =
        midi_ports_listen(player->midi_ports, wanted, player->engine, KEYBOARD_QUEUE + 1);
    if (wanted && connected == 0)
        terminal_error("no MIDI port matches `%s`; --list-devices shows them", wanted);
    return !wanted || connected > 0;
}

static bool load(struct player *player)
{
    const struct request *request = &player->request->common;
    struct patch patch;
    bool compiled = reload_compile(player, &patch);
    struct change *changes = compiled ? settings_resolve(&request->settings, &patch) : NULL;
    if (changes && choose_device(player) && open_sources(player, &patch) &&
        (request_tier(request) != TIER_NATIVE || request_await_native(request, &patch))) {
        start_engine(player, patch, changes);
        return true;
    }
    free(changes);
    patch_free(&patch);
    return false;
}

bool player_open(struct player *player, const struct play_request *request)
{
    *player = (struct player){.request = request};
    if (!load(player))
        return false;
    player->handlers = interrupt_catch();
    if (!listen_to_midi(player, instrument_hears_midi(player->deck->instrument)))
        return false;
    struct problem problem;
    if (!provide_channels(player, &problem))
        return terminal_problem(&problem);
    if (request_tier(&request->common) == TIER_AUTO)
        patch_start_native(&player->deck->patch);
    return true;
}

static void tend_tier(struct player *player)
{
    enum urfaust_native_state tier = patch_poll_native(&player->deck->patch);
    if (tier != player->tier && tier == URFAUST_NATIVE_FAILED)
        notices_note(&player->notices, "staying on the slower libtcc tier: %s",
                     patch_native_error(&player->deck->patch));
    if (tier != player->tier && tier == URFAUST_NATIVE_RUNNING && !player->notices.for_panel)
        notices_note(&player->notices, "now on the native tier");
    player->tier = tier;
}

static void warn_of_blow_up(struct player *player, double now, const char *warning)
{
    if (now < player->next_reset_notice)
        return;
    notices_warn(&player->notices, "%s", warning);
    player->next_reset_notice = now + RESET_NOTICE_SECONDS;
}

static void tend_broken_deck(struct player *player, double now)
{
    bool broken = atomic_load(&player->deck->broken);
    if (broken && player->reset_time == 0) {
        player->reset_time = now + MUTED_SECONDS;
        warn_of_blow_up(player, now, "the output became NaN or infinite: muted and reset");
    }
    if (atomic_exchange(&player->deck->note_blew_up, false))
        warn_of_blow_up(player, now, "a note became NaN or infinite, and is left out");
    if (!broken || (now >= player->reset_time && deck_reset(player->deck)))
        player->reset_time = 0;
}

bool player_tend(struct player *player)
{
    engine_collect(player->engine);
    if (player->request->watch)
        reload_tend(player);
    tend_tier(player);
    tend_broken_deck(player, clock_now());
    if (!audio_is_running(player->audio))
        return problem_set(&player->problem, "the sound device has stopped");
    return tend_feed(player, patch_inputs(&player->deck->patch)) &&
           provide_channels(player, &player->problem);
}

static void fade_out(struct player *player)
{
    engine_end(player->engine);
    double limit = clock_now() + LAST_FADE_SECONDS;
    while (audio_is_running(player->audio) && !engine_status(player->engine).ended &&
           clock_now() < limit)
        clock_pause(0.005);
}

void player_close(struct player *player)
{
    if (player->engine) {
        fade_out(player);
        interrupt_restore(&player->handlers); // A sound server that hangs must not hold us.
    }
    midi_ports_close(player->midi_ports);
    audio_close(player->audio);
    engine_free(player->engine);
    deck_free(player->waiting);
    request_close_input(&player->request->common, feed_end(player->feed));
    midi_file_free(&player->midi);
    watch_free(&player->watch);
    notices_free(&player->notices);
}
