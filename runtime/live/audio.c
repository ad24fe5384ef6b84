// Sound devices through PortAudio: see audio.h.
#include "runtime/live/audio.h"

#include <dlfcn.h>
#include <portaudio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "runtime/base/shared_library.h"
#include "runtime/live/hush.h"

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
    struct audio_channels channels;
    struct engine *engine;
};

static bool initialise(struct audio *audio, struct problem *problem)
{
    void *library =
        shared_library_open("libportaudio.so.2", FUNCTIONS(SHARED_NAME), &audio->library, problem);
    if (!library)
        return false;
    PaError (*name_client)(const char *) =
        (PaError(*)(const char *))dlsym(library, "PaJack_SetClientName");
    if (name_client)
        name_client("urfaust");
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

// Returns false if the device had failed. PortAudio would then wait ten minutes for a JACK server
// that is gone, so the stream is left for the end of the process.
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
    if (stop(audio))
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
                                    .system = system->type == paJACK ? "JACK" : system->name,
                                    .name = info->name,
                                    .is_jack = system->type == paJACK,
                                    .inputs = info->maxInputChannels,
                                    .outputs = info->maxOutputChannels,
                                    .rate = (int)info->defaultSampleRate};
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
    if (!wanted && device->is_jack)
        return 3 + (strcmp(device->name, "system") == 0 ? 2 : is_default);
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
    return best > 0 ||
           problem_set(problem, "no output device matches `%s`; --list-devices shows them", wanted);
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
                           int block, struct audio_channels wanted)
{
    double latency = block ? 2.0 * block / rate : LEAST_LATENCY_SECONDS;
    int source =
        device->inputs > 0 ? device->number : system_of(audio, device->number)->defaultInputDevice;
    PaStreamParameters input = parameters(audio, source, false, wanted.inputs, latency);
    PaStreamParameters output = parameters(audio, device->number, true, wanted.outputs, latency);
    audio->channels = (struct audio_channels){input.channelCount, output.channelCount};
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

bool audio_start(struct audio *audio, const struct audio_device *device, int rate, int block,
                 struct audio_channels *channels, struct engine *engine, struct problem *problem)
{
    struct hush hush = hush_begin();
    stop(audio);
    audio->engine = engine;
    PaError error = open_stream(audio, device, rate, block, *channels);
    if (error != paNoError && channels->inputs > 0)
        error =
            open_stream(audio, device, rate, block, (struct audio_channels){0, channels->outputs});
    hush_end(hush);
    *channels = audio->channels;
    return error == paNoError || problem_set(problem, "cannot open the device `%s`: %s",
                                             device->name, audio->library.Pa_GetErrorText(error));
}

bool audio_is_running(const struct audio *audio)
{
    return audio->stream && audio->library.Pa_IsStreamActive(audio->stream) == 1;
}
