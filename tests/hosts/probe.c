// Usage: probe INPUT_PORT OUTPUT_PORT
// Plays noise, or a chord if the input is a MIDI port, into another JACK client, and prints what
// comes back. The player and the recorder are two clients, so that the graph has no cycle, and the
// server freewheels, so that no block is lost on a busy machine.
#include <jack/jack.h>
#include <jack/midiport.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

// In blocks. The silence lets smoothed controls settle.
enum { SILENCE = 200, SOUND = 40, RELEASE = 30, LONGEST_BLOCK = 512 };

static jack_port_t *source, *sink;
static bool is_midi;
static atomic_bool is_started, is_done;
static atomic_int block;
static float recording[SOUND * LONGEST_BLOCK];
static size_t recorded;

static void play_chord(void *buffer, int now)
{
    static const jack_midi_data_t keys[] = {57, 61, 64};
    jack_midi_clear_buffer(buffer);
    for (int i = 0; i < (int)sizeof keys; i++)
        if (now == 2 * i || now == RELEASE)
            jack_midi_event_write(
                buffer, 0, (jack_midi_data_t[]){now == RELEASE ? 0x80 : 0x90, keys[i], 100}, 3);
}

static int play(jack_nframes_t count, void *unused)
{
    static unsigned seed;
    (void)unused;
    int now = (block += is_started) - SILENCE;
    void *buffer = jack_port_get_buffer(source, count);
    if (is_midi)
        play_chord(buffer, now);
    for (jack_nframes_t i = 0; !is_midi && i < count; i++) {
        seed = now < 0 ? 0 : seed * 1103515245 + 12345;
        ((float *)buffer)[i] = now < 0 ? 0 : (float)(seed >> 8) / (1 << 24) - 0.5F;
    }
    return 0;
}

static int record(jack_nframes_t count, void *unused)
{
    (void)unused;
    int now = block - SILENCE;
    if (now >= 0 && recorded + count <= sizeof recording / sizeof *recording) {
        memcpy(recording + recorded, jack_port_get_buffer(sink, count), count * sizeof *recording);
        recorded += count;
    }
    is_done = now >= SOUND;
    return 0;
}

int main(int argc, char **argv)
{
    jack_client_t *player = jack_client_open("player", JackNoStartServer, NULL);
    jack_client_t *recorder = jack_client_open("recorder", JackNoStartServer, NULL);
    jack_port_t *input =
        argc == 3 && player && recorder ? jack_port_by_name(player, argv[1]) : NULL;
    if (!input)
        return 1;
    is_midi = strcmp(jack_port_type(input), JACK_DEFAULT_MIDI_TYPE) == 0;
    source = jack_port_register(player, "out", jack_port_type(input), JackPortIsOutput, 0);
    sink = jack_port_register(recorder, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    jack_set_process_callback(player, play, NULL);
    jack_set_process_callback(recorder, record, NULL);
    if (jack_activate(player) || jack_activate(recorder) ||
        jack_connect(player, "player:out", argv[1]) ||
        jack_connect(player, argv[2], "recorder:in") || jack_set_freewheel(player, 1))
        return 1;
    is_started = true;
    while (!is_done)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    jack_set_freewheel(player, 0);
    jack_client_close(recorder);
    jack_client_close(player);
    for (size_t i = 0; i < recorded; i++)
        printf("%.9g\n", (double)recording[i]);
    return 0;
}
