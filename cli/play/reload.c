// --watch: see reload.h. A broken edit changes nothing but the notices.
#include "cli/play/reload.h"

#include <malloc.h>
#include <stdlib.h>

#include "runtime/base/clock.h"

#define LOOK_SECONDS 0.02

static void watch_file(void *watch, const char *path)
{
    watch_add(watch, path);
}

// A broken edit may have stopped short of some imports, so it only adds to what is watched.
bool reload_compile(struct player *player, struct patch *patch)
{
    const struct request *request = &player->request->common;
    watch_mark(&player->watch);
    watch_add(&player->watch, request->operand);
    bool compiled = request_compile(request, patch);
    if (player->request->watch) {
        patch_visit_files(patch, watch_file, &player->watch);
        patch_visit_places(patch, request->operand, &request->options, watch_file, &player->watch);
    }
    notices_report(&player->notices, patch);
    if (compiled)
        watch_sweep(&player->watch);
    return compiled;
}

// Settings that are still to come are looked up anew; one whose control is gone is dropped.
static void schedule_settings(const struct player *player, struct deck *deck)
{
    const struct string_list *settings = &player->request->common.settings;
    deck->changes = memory_checked(calloc(settings->count + 1, sizeof *deck->changes));
    deck->score.changes = deck->changes;
    for (size_t i = 0; i < settings->count; i++) {
        struct change change;
        char *fault = setting_resolve(settings->items[i], &deck->patch, &change);
        if (!fault)
            setting_insert(deck->changes, deck->score.change_count++, change);
        free(fault);
    }
    score_skip_changes(&deck->score, engine_position(player->engine));
}

static void hand_over(struct player *player, struct deck *deck)
{
    schedule_settings(player, deck);
    deck_keep_controls(deck, player->deck);
    engine_offer(player->engine, deck);
    player->deck = deck;
    player->version++;
    player->tier = URFAUST_NATIVE_UNASKED;
    notices_note(&player->notices, "reloaded %s", player->request->common.operand);
}

static void reload(struct player *player)
{
    malloc_trim(0); // Each version lands elsewhere in the heap, which would keep all their pages.
    struct patch patch;
    if (!reload_compile(player, &patch)) {
        patch_free(&patch);
        notices_note(&player->notices, "the last good version plays on");
        return;
    }
    struct deck *deck = deck_new(patch, player->rate);
    if (!deck) {
        notices_warn(&player->notices, "out of memory: the last good version plays on");
        return;
    }
    deck_free(player->waiting);
    player->waiting = deck;
    if (request_tier(&player->request->common) != TIER_TCC)
        patch_start_native(&deck->patch);
}

static bool may_play(const struct player *player, struct deck *deck)
{
    return request_tier(&player->request->common) != TIER_NATIVE ||
           patch_poll_native(&deck->patch) != URFAUST_NATIVE_BUILDING;
}

void reload_tend(struct player *player)
{
    if (clock_now() >= player->next_look) {
        if (watch_poll(&player->watch))
            reload(player);
        player->next_look = clock_now() + LOOK_SECONDS;
    }
    if (player->waiting && may_play(player, player->waiting)) {
        hand_over(player, player->waiting);
        player->waiting = NULL;
    }
}
