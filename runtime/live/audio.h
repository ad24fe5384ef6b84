// Sound devices, through PortAudio, which also lists those of JACK. For the main thread.
#ifndef URFAUST_RUNTIME_LIVE_AUDIO_H
#define URFAUST_RUNTIME_LIVE_AUDIO_H

#include "runtime/live/engine.h"

struct audio_device {
    int number;
    char system[32], name[256]; // "JACK", "system"
    bool is_jack;
    int inputs, outputs, rate;
};

struct audio;

struct audio *audio_open(struct problem *problem);
void audio_close(struct audio *audio); // NULL is allowed.

// For `number` from 0 until false.
bool audio_device(const struct audio *audio, int number, struct audio_device *device);

// Finds an output device by its number or a part of its name. With NULL it takes the sound card
// of a running JACK server, or else the system's default.
bool audio_find(const struct audio *audio, const char *wanted, struct audio_device *device,
                struct problem *problem);

// Whether a JACK server is running.
bool audio_has_jack(const struct audio *audio);

// The rate to run at: `asked`, or with 0 one that the device likes. 0 if it cannot.
int audio_choose_rate(const struct audio *audio, const struct audio_device *device, int asked,
                      struct problem *problem);

// Starts a thread that calls engine_process(). From then on only this function and the next may be
// called, this one to get more channels of the same device. `channels` says how many are wanted,
// and comes back with how many there are. A `block` of 0 is the device's own, as any is for JACK.
bool audio_start(struct audio *audio, const struct audio_device *device, int rate, int block,
                 struct device_channels *channels, struct engine *engine, struct problem *problem);

// Whether the device still works.
bool audio_is_running(const struct audio *audio);

#endif
