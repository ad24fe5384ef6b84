// Live MIDI input through RtMidi: see midi_ports.h. RtMidi gives each connection a client and a
// thread of its own, so each also gets its own queue.
#include "runtime/live/midi_ports.h"

#include <ctype.h>
#include <rtmidi/rtmidi_c.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/base/clock.h"
#include "runtime/base/shared_library.h"
#include "runtime/live/hush.h"

// clang-format off
#define FUNCTIONS(X) \
    X(rtmidi_in_create) X(rtmidi_in_free) X(rtmidi_in_get_current_api) X(rtmidi_in_set_callback) \
    X(rtmidi_get_port_count) X(rtmidi_get_port_name) X(rtmidi_open_port) \
    X(rtmidi_open_virtual_port) X(rtmidi_close_port) X(rtmidi_in_ignore_types)
// clang-format on

#define LAST_CALLBACK_SECONDS 0.01

enum { ALSA, JACK, SYSTEM_COUNT };
enum { NAME_BYTES = 256, UNUSED_QUEUE_LENGTH = 16 };

static const struct {
    enum RtMidiApi api;
    const char *name;
} systems[] = {[ALSA] = {RTMIDI_API_LINUX_ALSA, "ALSA"}, [JACK] = {RTMIDI_API_UNIX_JACK, "JACK"}};

struct midi_ports {
    struct {
        FUNCTIONS(SHARED_FIELD)
    } library;
    RtMidiInPtr own[SYSTEM_COUNT]; // NULL where a system is missing.
    RtMidiInPtr connections[MIDI_QUEUES];
    int connection_count;
};

static RtMidiInPtr new_client(const struct midi_ports *ports, enum RtMidiApi api)
{
    RtMidiInPtr client = ports->library.rtmidi_in_create(api, "urfaust-midi", UNUSED_QUEUE_LENGTH);
    if (client && client->ok && ports->library.rtmidi_in_get_current_api(client) == api)
        return client;
    if (client)
        ports->library.rtmidi_in_free(client);
    return NULL;
}

// The C interface is the same in both releases.
static void *open_library(struct midi_ports *ports, struct problem *problem)
{
    void *library =
        shared_library_open("librtmidi.so.7", FUNCTIONS(SHARED_NAME), &ports->library, problem);
    return library ? library
                   : shared_library_open("librtmidi.so.6", FUNCTIONS(SHARED_NAME), &ports->library,
                                         problem);
}

struct midi_ports *midi_ports_open(bool with_jack, struct problem *problem)
{
    struct midi_ports *ports = calloc(1, sizeof *ports);
    if (!ports)
        problem_no_memory(problem);
    if (!ports || !open_library(ports, problem)) {
        free(ports);
        return NULL;
    }
    struct hush hush = hush_begin();
    for (int i = 0; i < SYSTEM_COUNT; i++)
        if (with_jack || i != JACK)
            ports->own[i] = new_client(ports, systems[i].api);
    hush_end(hush);
    return ports;
}

static void for_each_client(const struct midi_ports *ports, void (*action)(RtMidiPtr))
{
    for (int i = 0; i < ports->connection_count; i++)
        action(ports->connections[i]);
    for (int i = 0; i < SYSTEM_COUNT; i++)
        if (ports->own[i])
            action(ports->own[i]);
}

// RtMidi frees what a callback needs before it stops the thread that makes it. Closing a port ends
// the callbacks, but under JACK does not wait for one that has begun.
void midi_ports_close(struct midi_ports *ports)
{
    if (!ports)
        return;
    struct hush hush = hush_begin();
    for_each_client(ports, ports->library.rtmidi_close_port);
    if (ports->own[JACK])
        clock_pause(LAST_CALLBACK_SECONDS);
    for_each_client(ports, ports->library.rtmidi_in_free);
    hush_end(hush);
    free(ports);
}

// For `number` from 0 until false.
static bool port_name(const struct midi_ports *ports, int system, unsigned number, char *name)
{
    RtMidiInPtr client = ports->own[system];
    int room = NAME_BYTES;
    return client && number < ports->library.rtmidi_get_port_count(client) &&
           ports->library.rtmidi_get_port_name(client, number, name, &room) >= 0;
}

void midi_ports_list(struct midi_ports *ports,
                     void (*visit)(void *context, const char *system, const char *name),
                     void *context)
{
    char name[NAME_BYTES];
    for (int system = 0; system < SYSTEM_COUNT; system++)
        for (unsigned number = 0; port_name(ports, system, number, name); number++)
            visit(context, systems[system].name, name);
}

static void on_message(double time, const unsigned char *bytes, size_t length, void *queue)
{
    (void)time;
    if (length > 0 && midi_is_timing(bytes[0])) {
        struct midi_message timing = midi_timing(bytes[0]);
        ring_push(queue, &timing);
    }
    if (length < 2 || bytes[0] < MIDI_NOTE_OFF || bytes[0] > MIDI_WHEEL + 0x0f ||
        (int)length <= midi_data_length(bytes[0]))
        return;
    struct midi_message message = midi_message(bytes[0], bytes[1], length > 2 ? bytes[2] : 0);
    ring_push(queue, &message);
}

static void receive(const struct midi_ports *ports, RtMidiInPtr client, struct ring *queue)
{
    ports->library.rtmidi_in_ignore_types(client, true, false, true); // The clock is to pass.
    ports->library.rtmidi_in_set_callback(client, on_message, queue);
}

// Bridges differ in what they make of spaces and punctuation.
static void keep_letters_and_digits(char *to, const char *name, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (isalnum((unsigned char)name[i]))
            *to++ = name[i];
    *to = '\0';
}

// A bridge's port has in its name that of the ALSA client, which ends at a colon.
static bool bridges_wanted_port(const struct midi_ports *ports, const char *jack_name,
                                const char *wanted)
{
    char name[NAME_BYTES], client[NAME_BYTES], bridge[NAME_BYTES];
    keep_letters_and_digits(bridge, jack_name, strlen(jack_name));
    for (unsigned number = 0; port_name(ports, ALSA, number, name); number++) {
        keep_letters_and_digits(client, name, strcspn(name, ":"));
        if (strstr(name, wanted) && strstr(bridge, client))
            return true;
    }
    return false;
}

// JACK repeats ALSA's keyboards under other names, and each must be heard only once. So it is asked
// for hardware only where ALSA has no sequencer.
static bool is_wanted(const struct midi_ports *ports, int system, const char *name,
                      const char *wanted)
{
    if (wanted)
        return strstr(name, wanted) &&
               (system == ALSA || !bridges_wanted_port(ports, name, wanted));
    if (system == ALSA)
        return !strstr(name, "Midi Through");
    return !ports->own[ALSA] && strncmp(name, "system:", strlen("system:")) == 0;
}

static bool connect_port(struct midi_ports *ports, int system, unsigned number, struct ring *queue)
{
    RtMidiInPtr client = new_client(ports, systems[system].api);
    if (!client)
        return false;
    receive(ports, client, queue);
    ports->library.rtmidi_open_port(client, number, "connected");
    if (!client->ok) {
        ports->library.rtmidi_in_free(client);
        return false;
    }
    ports->connections[ports->connection_count++] = client;
    return true;
}

int midi_ports_listen(struct midi_ports *ports, const char *wanted, struct engine *engine,
                      int first_queue)
{
    struct hush hush = hush_begin();
    int queue = first_queue;
    for (int system = 0; system < SYSTEM_COUNT; system++) {
        if (!ports->own[system])
            continue;
        receive(ports, ports->own[system], engine_midi_queue(engine, queue++));
        ports->library.rtmidi_open_virtual_port(ports->own[system], "midi_in");
    }
    char name[NAME_BYTES];
    for (int system = 0; system < SYSTEM_COUNT; system++)
        for (unsigned port = 0; queue < MIDI_QUEUES && port_name(ports, system, port, name); port++)
            if (is_wanted(ports, system, name, wanted))
                queue += connect_port(ports, system, port, engine_midi_queue(engine, queue));
    hush_end(hush);
    return ports->connection_count;
}
