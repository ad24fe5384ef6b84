// Blocks of sound as the runtime passes them around: doubles, one buffer a channel.
#ifndef URFAUST_RUNTIME_BASE_BUFFERS_H
#define URFAUST_RUNTIME_BASE_BUFFERS_H

// The length of a buffer, and so the most frames that are computed at a time.
enum { BLOCK_FRAMES = 256 };

// A sound has died away when it has stayed below this level (-90 dB) for this long.
#define SILENCE 3e-5
#define SILENT_SECONDS 0.5

struct buffers {
    int channels;
    double **channel; // NULL if memory ran out.
};

struct buffers buffers_new(int channels); // Silent.
void buffers_free(struct buffers buffers);

void buffers_clear(struct buffers buffers, int frames);

// Copies between any two channel counts. Too few channels repeat in turn, so mono reaches every
// channel; too many wrap around and are averaged, so stereo becomes its mono mix.
void buffers_adapt(struct buffers to, struct buffers from, int frames);

// The same, but channels that wrap around are added.
void buffers_sum(struct buffers to, struct buffers from, int frames);

#endif
