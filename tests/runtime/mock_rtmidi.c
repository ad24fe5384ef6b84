// Stands in for RtMidi on a machine with one keyboard, which JACK's bridges repeat. It writes what
// is done to its ports into the file `rtmidi.log`.
#include <rtmidi/rtmidi_c.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const alsa_ports[] = {"Midi Through:Midi Through Port-0 14:0",
                                         "Key&Co 49:Key&Co 49 MIDI 1 20:0", NULL};
static const char *const jack_ports[] = {"a2j:Key Co 49 [20] (capture): Key Co 49 MIDI 1",
                                         "Midi-Bridge:Key&Co 49 2:(capture_0) Key&Co 49 MIDI 1",
                                         "system:midi_capture_1", "Keyer:out", NULL};

struct client {
    struct RtMidiWrapper wrapper;
    enum RtMidiApi api;
    const char *const *ports;
    bool is_open;
};

static void note(const char *text)
{
    FILE *log = fopen("rtmidi.log", "a");
    if (!log)
        abort();
    fprintf(log, "%s\n", text);
    fclose(log);
}

RtMidiInPtr rtmidi_in_create(enum RtMidiApi api, const char *clientName, unsigned queueSizeLimit)
{
    (void)clientName, (void)queueSizeLimit;
    struct client *client = malloc(sizeof *client);
    if (client)
        *client = (struct client){.wrapper.ok = true,
                                  .api = api,
                                  .ports = api == RTMIDI_API_LINUX_ALSA ? alsa_ports : jack_ports};
    return (RtMidiInPtr)client;
}

void rtmidi_in_free(RtMidiInPtr device)
{
    if (((struct client *)device)->is_open)
        note("freed while open");
    free(device);
}

enum RtMidiApi rtmidi_in_get_current_api(RtMidiPtr device)
{
    return ((struct client *)device)->api;
}

unsigned rtmidi_get_port_count(RtMidiPtr device)
{
    unsigned count = 0;
    while (((struct client *)device)->ports[count])
        count++;
    return count;
}

int rtmidi_get_port_name(RtMidiPtr device, unsigned portNumber, char *bufOut, int *bufLen)
{
    return snprintf(bufOut, (size_t)*bufLen, "%s", ((struct client *)device)->ports[portNumber]);
}

void rtmidi_open_virtual_port(RtMidiPtr device, const char *portName)
{
    (void)portName;
    ((struct client *)device)->is_open = true;
}

void rtmidi_open_port(RtMidiPtr device, unsigned portNumber, const char *portName)
{
    rtmidi_open_virtual_port(device, portName);
    note(((struct client *)device)->ports[portNumber]);
}

void rtmidi_close_port(RtMidiPtr device)
{
    ((struct client *)device)->is_open = false;
}

void rtmidi_in_set_callback(RtMidiInPtr device, RtMidiCCallback callback, void *userData)
{
    (void)device, (void)callback, (void)userData;
}

void rtmidi_in_ignore_types(RtMidiInPtr device, bool midiSysex, bool midiTime, bool midiSense)
{
    (void)device, (void)midiSysex, (void)midiTime, (void)midiSense;
}
