// send_midi PORT BYTE...: sends MIDI messages of one byte, given in hex, all in one period of JACK.
#include <jack/jack.h>
#include <jack/midiport.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static jack_port_t *port;
static char **_Atomic unsent;

static int on_period(jack_nframes_t frames, void *connected_periods)
{
    void *buffer = jack_port_get_buffer(port, frames);
    jack_midi_clear_buffer(buffer);
    // A connection is seen a little before it carries anything.
    if (!jack_port_connected(port) || ++*(int *)connected_periods < 4)
        return 0;
    for (; *unsent; unsent++)
        jack_midi_event_write(buffer, 0, &(jack_midi_data_t){strtol(*unsent, NULL, 16)}, 1);
    return 0;
}

int main(int argc, char **argv)
{
    static int connected_periods;
    jack_client_t *client = jack_client_open("send", JackNoStartServer, NULL);
    if (!client || argc < 2)
        return 1;
    unsent = argv + 2;
    port = jack_port_register(client, "out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(client, on_period, &connected_periods);
    if (jack_activate(client) != 0 || jack_connect(client, jack_port_name(port), argv[1]) != 0)
        return 1;
    while (*unsent)
        usleep(10000);
    usleep(100000);
    return jack_client_close(client);
}
