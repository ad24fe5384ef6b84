// Sound devices through PortAudio: see audio.h.
#include "runtime/live/audio.h"

#include <portaudio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "runtime/base/shared_library.h"
#include "runtime/live/hush.h"
#include "runtime/live/jack.h"

// clang-format off
#define FUNCTIONS(X) \
    X(Pa_Initialize) X(Pa_Terminate) X(Pa_GetErrorText) X(Pa_GetDeviceInfo) X(Pa_GetHostApiInfo) \
    X(Pa_GetDefaultOutputDevice) X(Pa_IsFormatSupported) X(Pa_OpenStream) X(Pa_StartStream) \
    X(Pa_StopStream) X(Pa_CloseStream) X(Pa_IsStreamActive)
// clang-format on

// PortAudio's own idea of a low latency is too little for an ordinary desktop.
#define LEAST_LATENCY_SECONDS 0.02

struct audio {
    struct {
        FUNCTIONS(SHARED_FIELD)
    } library;
    PaStream *stream;
    struct device_channels channels;
    struct engine *engine;
    bool has_left_portaudio;
    struct jack *jack;
};

static bool initialise(struct audio *audio, struct problem *problem)
{
    void *library =
        shared_library_open("libportaudio.so.2", FUNCTIONS(SHARED_NAME), &audio->library, problem);
    if (!library)
        return false;
    struct hush hush = hush_begin();
    PaError error = audio->library.Pa_Initialize();
    hush_sound_libraries(library);
    hush_end(hush);
    return error == paNoError || problem_set(problem, "cannot start the sound system: %s",
                                             audio->library.Pa_GetErrorText(error));
}

struct audio *audio_open(struct problem *problem)
{
    struct audio *audio = calloc(1, sizeof *audio);
    if (audio ? initialise(audio, problem) : problem_no_memory(problem))
        return audio;
    free(audio);
    return NULL;
}

// Returns false if the device had failed. PortAudio might then wait for it for minutes, so the
// stream is left for the end of the process.
static bool stop(struct audio *audio)
{
    if (!audio->stream)
        return true;
    if (!audio_is_running(audio))
        return false;
    audio->library.Pa_StopStream(audio->stream);
    audio->library.Pa_CloseStream(audio->stream);
    audio->stream = NULL;
    return true;
}

void audio_close(struct audio *audio)
{
    if (!audio)
        return;
    struct hush hush = hush_begin();
    jack_end(audio->jack);
    if (!audio->has_left_portaudio && stop(audio))
        audio->library.Pa_Terminate();
    hush_end(hush);
    free(audio);
}

static const PaHostApiInfo *system_of(const struct audio *audio, int number)
{
    return audio->library.Pa_GetHostApiInfo(audio->library.Pa_GetDeviceInfo(number)->hostApi);
}

bool audio_device(const struct audio *audio, int number, struct audio_device *device)
{
    const PaDeviceInfo *info = audio->library.Pa_GetDeviceInfo(number);
    if (!info)
        return false;
    const PaHostApiInfo *system = system_of(audio, number);
    *device = (struct audio_device){.number = number,
                                    .is_jack = system->type == paJACK,
                                    .inputs = info->maxInputChannels,
                                    .outputs = info->maxOutputChannels,
                                    .rate = (int)info->defaultSampleRate};
    snprintf(device->system, sizeof device->system, "%s", device->is_jack ? "JACK" : system->name);
    snprintf(device->name, sizeof device->name, "%s", info->name);
    return true;
}

static bool contains(const char *text, const char *part)
{
    for (; *text; text++)
        if (strncasecmp(text, part, strlen(part)) == 0)
            return true;
    return false;
}

// 0 if the device is not what was asked for; otherwise the higher the better.
static int suitability(const struct audio *audio, const struct audio_device *device,
                       const char *wanted)
{
    bool is_default = device->number == system_of(audio, device->number)->defaultOutputDevice;
    if (device->outputs < 1)
        return 0;
    // PipeWire's JACK has no such client, and nothing tells which of its others the user hears.
    if (!wanted && device->is_jack)
        return strcmp(device->name, JACK_HARDWARE) == 0 ? 3 : 0;
    if (!wanted)
        return 1 + (device->number == audio->library.Pa_GetDefaultOutputDevice());
    char *end = NULL;
    long number = strtol(wanted, &end, 10);
    if (end != wanted && !*end)
        return number == device->number;
    if (strcasecmp(device->name, wanted) == 0)
        return 3;
    return contains(device->name, wanted) || contains(device->system, wanted) ? 1 + is_default : 0;
}

bool audio_find(const struct audio *audio, const char *wanted, struct audio_device *device,
                struct problem *problem)
{
    int best = 0, playable = 0;
    struct audio_device candidate;
    for (int number = 0; audio_device(audio, number, &candidate); number++) {
        int score = suitability(audio, &candidate, wanted);
        playable += candidate.outputs > 0;
        if (score > best) {
            best = score;
            *device = candidate;
        }
    }
    if (playable == 0)
        return problem_set(problem, "no sound device was found; `urfaust render FILE -o OUT.wav` "
                                    "writes the sound to a file");
    if (best == 0 && !wanted)
        return problem_set(problem, "no sound device is the default: choose one with --device; "
                                    "--list-devices shows them");
    return best > 0 ||
           problem_set(problem, "no output device matches `%s`; --list-devices shows them", wanted);
}

bool audio_has_jack(const struct audio *audio)
{
    const PaHostApiInfo *system = NULL;
    for (int number = 0; (system = audio->library.Pa_GetHostApiInfo(number)); number++)
        if (system->type == paJACK)
            return true;
    return false;
}

static int fewest(int a, int b)
{
    return a < b ? a : b;
}

static PaStreamParameters parameters(const struct audio *audio, int number, bool output,
                                     int channels, double latency)
{
    const PaDeviceInfo *info = audio->library.Pa_GetDeviceInfo(number);
    int most = !info ? 0 : output ? info->maxOutputChannels : info->maxInputChannels;
    return (PaStreamParameters){.device = number,
                                .channelCount =
                                    fewest(channels, fewest(most, MOST_DEVICE_CHANNELS)),
                                .sampleFormat = paFloat32 | paNonInterleaved,
                                .suggestedLatency = latency};
}

int audio_choose_rate(const struct audio *audio, const struct audio_device *device, int asked,
                      struct problem *problem)
{
    int rate = asked ? asked : DEFAULT_RATE;
    PaStreamParameters output = parameters(audio, device->number, true, 2, LEAST_LATENCY_SECONDS);
    struct hush hush = hush_begin();
    PaError error = audio->library.Pa_IsFormatSupported(NULL, &output, rate);
    hush_end(hush);
    if (error != paInvalidSampleRate)
        return rate; // Any other fault shows when the device is opened.
    if (!asked)
        return device->rate;
    problem_set(problem, "the device `%s` cannot run at %d Hz; it runs at %d Hz", device->name,
                asked, device->rate);
    return 0;
}

static int on_period(const void *inputs, void *outputs, unsigned long frames,
                     const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags,
                     void *context)
{
    (void)time;
    const struct audio *audio = context;
    const struct period period = {.frames = (int)frames,
                                  .input_count = inputs ? audio->channels.inputs : 0,
                                  .output_count = audio->channels.outputs,
                                  .inputs = inputs,
                                  .outputs = outputs,
                                  .after_dropout = flags & (paOutputUnderflow | paInputOverflow)};
    engine_process(audio->engine, &period);
    return paContinue;
}

static PaError open_stream(struct audio *audio, const struct audio_device *device, int rate,
                           int block, struct device_channels wanted)
{
    double latency = block ? 2.0 * block / rate : LEAST_LATENCY_SECONDS;
    int source =
        device->inputs > 0 ? device->number : system_of(audio, device->number)->defaultInputDevice;
    PaStreamParameters input = parameters(audio, source, false, wanted.inputs, latency);
    PaStreamParameters output = parameters(audio, device->number, true, wanted.outputs, latency);
    audio->channels = (struct device_channels){input.channelCount, output.channelCount};
    PaStream *stream = NULL;
    PaError error =
        audio->library.Pa_OpenStream(&stream, input.channelCount ? &input : NULL, &output, rate,
                                     (unsigned long)block, paNoFlag, on_period, audio);
    if (error != paNoError)
        return error;
    error = audio->library.Pa_StartStream(stream);
    if (error == paNoError)
        audio->stream = stream;
    else
        audio->library.Pa_CloseStream(stream);
    return error;
}

static bool start_stream(struct audio *audio, const struct audio_device *device, int rate,
                         int block, struct device_channels *channels, struct problem *problem)
{
    stop(audio);
    PaError error = open_stream(audio, device, rate, block, *channels);
    if (error != paNoError && channels->inputs > 0)
        error =
            open_stream(audio, device, rate, block, (struct device_channels){0, channels->outputs});
    *channels = audio->channels;
    return error == paNoError || problem_set(problem, "cannot open the device `%s`: %s",
                                             device->name, audio->library.Pa_GetErrorText(error));
}

// PortAudio has a client of its own, which would stay in the server's graph.
static bool start_jack(struct audio *audio, const struct audio_device *device,
                       struct device_channels *channels, struct problem *problem)
{
    if (!audio->has_left_portaudio)
        audio->library.Pa_Terminate();
    audio->has_left_portaudio = true;
    if (!audio->jack)
        audio->jack = jack_new(device->name, audio->engine, problem);
    return audio->jack && jack_provide(audio->jack, channels, problem);
}

bool audio_start(struct audio *audio, const struct audio_device *device, int rate, int block,
                 struct device_channels *channels, struct engine *engine, struct problem *problem)
{
    if (!audio->engine)
        audio->engine = engine;
    struct hush hush = hush_begin();
    bool started = device->is_jack ? start_jack(audio, device, channels, problem)
                                   : start_stream(audio, device, rate, block, channels, problem);
    hush_end(hush);
    return started;
}

bool audio_is_running(const struct audio *audio)
{
    if (audio->jack)
        return jack_is_running(audio->jack);
    return audio->stream && audio->library.Pa_IsStreamActive(audio->stream) == 1;
}
