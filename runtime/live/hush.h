// ALSA, JACK and the libraries above them print as they probe for devices. This keeps that off the
// screen. It concerns the whole process, so it is for a command's main thread only.
#ifndef URFAUST_RUNTIME_LIVE_HUSH_H
#define URFAUST_RUNTIME_LIVE_HUSH_H

struct hush {
    int output, errors; // The real descriptors.
};

// Between these, standard output and standard error lead nowhere.
struct hush hush_begin(void);
void hush_end(struct hush hush);

// Silences for good the messages of ALSA and JACK, if `library` has loaded them.
void hush_sound_libraries(void *library);

#endif
