// Playing as a JACK client: see jack.h.
#include "runtime/live/jack.h"

#include <jack/jack.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/base/shared_library.h"

// clang-format off
#define FUNCTIONS(X) \
    X(jack_client_open) X(jack_client_close) X(jack_set_process_callback) \
    X(jack_set_xrun_callback) X(jack_on_shutdown) X(jack_activate) X(jack_get_ports) X(jack_free) \
    X(jack_port_register) X(jack_port_name) X(jack_port_get_buffer) X(jack_connect)
// clang-format on

// The server's thread sees a port only once it is counted.
struct ports {
    jack_port_t *port[MOST_DEVICE_CHANNELS];
    atomic_int count;
};

struct jack {
    struct {
        FUNCTIONS(SHARED_FIELD)
    } library;
    jack_client_t *client;
    const char *device;
    struct engine *engine;
    struct ports inputs, outputs;
    atomic_bool after_dropout, server_has_gone;
};

static int find_buffers(const struct jack *jack, struct ports *ports, jack_nframes_t frames,
                        float **buffers)
{
    int count = atomic_load(&ports->count);
    for (int i = 0; i < count; i++)
        buffers[i] = jack->library.jack_port_get_buffer(ports->port[i], frames);
    return count;
}

static int on_period(jack_nframes_t frames, void *context)
{
    struct jack *jack = context;
    float *inputs[MOST_DEVICE_CHANNELS], *outputs[MOST_DEVICE_CHANNELS];
    const struct period period = {.frames = (int)frames,
                                  .input_count = find_buffers(jack, &jack->inputs, frames, inputs),
                                  .output_count =
                                      find_buffers(jack, &jack->outputs, frames, outputs),
                                  .inputs = (const float *const *)inputs,
                                  .outputs = outputs,
                                  .after_dropout = atomic_exchange(&jack->after_dropout, false)};
    if (period.output_count > 0)
        engine_process(jack->engine, &period);
    return 0;
}

static int on_dropout(void *jack)
{
    atomic_store(&((struct jack *)jack)->after_dropout, true);
    return 0;
}

static void on_shutdown(void *jack)
{
    atomic_store(&((struct jack *)jack)->server_has_gone, true);
}

static bool join(struct jack *jack, struct problem *problem)
{
    if (!shared_library_open("libjack.so.0", FUNCTIONS(SHARED_NAME), &jack->library, problem))
        return false;
    jack->client = jack->library.jack_client_open("urfaust", JackNoStartServer, NULL);
    if (!jack->client)
        return problem_set(problem, "cannot join the JACK server");
    jack->library.jack_set_process_callback(jack->client, on_period, jack);
    jack->library.jack_set_xrun_callback(jack->client, on_dropout, jack);
    jack->library.jack_on_shutdown(jack->client, on_shutdown, jack);
    return jack->library.jack_activate(jack->client) == 0 ||
           problem_set(problem, "the JACK server will not run us");
}

struct jack *jack_new(const char *device, struct engine *engine, struct problem *problem)
{
    struct jack *jack = calloc(1, sizeof *jack);
    if (!jack) {
        problem_no_memory(problem);
        return NULL;
    }
    jack->device = device;
    jack->engine = engine;
    if (join(jack, problem))
        return jack;
    jack_end(jack);
    return NULL;
}

// Taking leave of a server that is going away can wait for a minute.
void jack_end(struct jack *jack)
{
    if (jack && jack->client && jack_is_running(jack))
        jack->library.jack_client_close(jack->client);
    free(jack);
}

// The full names of one client's ports.
struct peers {
    const char **all; // What the library allocated, or NULL.
    const char *name[MOST_DEVICE_CHANNELS];
    int count;
};

static void find_peers(const struct jack *jack, struct peers *peers, const char *client,
                       unsigned long flags)
{
    if (!peers->all)
        peers->all =
            jack->library.jack_get_ports(jack->client, NULL, JACK_DEFAULT_AUDIO_TYPE, flags);
    size_t length = strlen(client);
    for (const char **name = peers->all; name && *name; name++)
        if (strncmp(*name, client, length) == 0 && (*name)[length] == ':' &&
            peers->count < MOST_DEVICE_CHANNELS)
            peers->name[peers->count++] = *name;
}

// With no peers at all the ports are still made, for the user to connect. Returns how many have a
// peer, or -1.
static int extend(struct jack *jack, struct ports *ports, int wanted, const struct peers *peers)
{
    bool is_output = ports == &jack->outputs;
    int most = peers->count > 0 ? peers->count : MOST_DEVICE_CHANNELS;
    int count = atomic_load(&ports->count);
    for (; count < wanted && count < most; count++) {
        char name[32];
        snprintf(name, sizeof name, "%s_%d", is_output ? "out" : "in", count);
        ports->port[count] =
            jack->library.jack_port_register(jack->client, name, JACK_DEFAULT_AUDIO_TYPE,
                                             is_output ? JackPortIsOutput : JackPortIsInput, 0);
        if (!ports->port[count])
            return -1;
        const char *own = jack->library.jack_port_name(ports->port[count]);
        if (peers->count > 0)
            jack->library.jack_connect(jack->client, is_output ? own : peers->name[count],
                                       is_output ? peers->name[count] : own);
    }
    atomic_store(&ports->count, count);
    return peers->count > 0 ? count : 0;
}

// Only physical ports are heard: any other output of the device may be our own sound coming back.
bool jack_provide(struct jack *jack, struct device_channels *channels, struct problem *problem)
{
    struct peers sources = {0}, sinks = {0};
    find_peers(jack, &sources, jack->device, JackPortIsOutput | JackPortIsPhysical);
    if (sources.count == 0)
        find_peers(jack, &sources, JACK_HARDWARE, JackPortIsOutput | JackPortIsPhysical);
    find_peers(jack, &sinks, jack->device, JackPortIsInput);
    channels->inputs = extend(jack, &jack->inputs, channels->inputs, &sources);
    channels->outputs = extend(jack, &jack->outputs, channels->outputs, &sinks);
    jack->library.jack_free((void *)sources.all);
    jack->library.jack_free((void *)sinks.all);
    return (channels->inputs >= 0 && channels->outputs >= 0) ||
           problem_set(problem, "the JACK server has no room for more ports");
}

bool jack_is_running(struct jack *jack)
{
    return !atomic_load(&jack->server_has_gone);
}
