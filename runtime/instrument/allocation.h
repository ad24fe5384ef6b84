// The rules of polyphony: which voice takes a key, how one is stolen, and when one sleeps. This is
// plain C99 that includes and calls nothing, and it knows neither MIDI nor what a voice computes.
//
// Keys come through the `allocation_key_` functions. To compute, repeat:
//
//     frames = allocation_prepare(allocation, frames);
//     for each voice that is not VOICE_ASLEEP:
//         clear its state if `must_clear`, and give it `gate`, `pitch` and `velocity`;
//         compute `frames`, and add them to the sum, times allocation_gain() if it fades;
//         allocation_account(allocation, voice, frames, how they sounded);
//
// A voice keeps its state from note to note, as Faust's instruments expect: a smoothed control goes
// on from where it was. So a gate is always closed for a frame between two notes, or the envelopes
// would miss the second.
#ifndef URFAUST_RUNTIME_INSTRUMENT_ALLOCATION_H
#define URFAUST_RUNTIME_INSTRUMENT_ALLOCATION_H

#define VOICE_SILENCE 3e-5 // -90 dB.
#define VOICE_SLEEP_SECONDS 0.5
#define VOICE_FREE_SECONDS 0.05
#define VOICE_FADE_OUT_SECONDS 0.005

enum { VOICE_CHANNELS = 16 };

// What a frame of fading does to a voice's level. An attack should lose as little as possible.
enum { VOICE_FADING_OUT = -2, VOICE_FADING_IN = 5 };

// In the order in which voices are given to a new note. A lingering one has its gate open although
// its key is up, as under a pedal.
enum voice_stage { VOICE_ASLEEP, VOICE_RELEASED, VOICE_LINGERING, VOICE_HELD };

// Whether any sample was beyond VOICE_SILENCE; or was NaN or infinite.
enum voice_sound { VOICE_SILENT, VOICE_AUDIBLE, VOICE_BLOWN_UP };

struct voice {
    // What to compute it with.
    _Bool must_clear, gate;
    double pitch; // A key number, with the bend.
    int velocity;

    // The note that it was last given.
    enum voice_stage stage;
    int channel, key, next_velocity;
    unsigned long long changed; // When it was given or released, counted in such events.
    _Bool is_waiting, has_sounded;

    _Bool is_spoilt; // Its state must not be heard again.
    int silent_frames, level, slope;
};

struct allocation {
    struct voice *voice;
    int count;
    int sleep_frames, free_frames, full_level;
    _Bool fades;
    unsigned long long events;
    double bend[VOICE_CHANNELS]; // In semitones. May be set at any time.
};

// Unless it `fades`, a voice that sounds goes straight on to its next note.
static inline void allocation_init(struct allocation *allocation, struct voice *voices, int count,
                                   int rate, _Bool fades)
{
    const struct allocation empty = {0};
    const struct voice unused = {0};
    *allocation = empty;
    allocation->voice = voices;
    allocation->count = count;
    allocation->sleep_frames = (int)(rate * VOICE_SLEEP_SECONDS) + 1;
    allocation->free_frames = (int)(rate * VOICE_FREE_SECONDS) + 1;
    allocation->full_level = ((int)(rate * VOICE_FADE_OUT_SECONDS) + 1) * -VOICE_FADING_OUT;
    allocation->fades = fades;
    for (int i = 0; i < count; i++) {
        voices[i] = unused;
        voices[i].level = allocation->full_level;
    }
}

static inline _Bool voice_has_ended(const struct voice *voice, int silent_frames)
{
    return voice->stage == VOICE_RELEASED && !voice->is_waiting && !voice->gate &&
           voice->silent_frames >= silent_frames;
}

// Of the free voices the first is taken, so that few are ever used, and those have settled.
static inline struct voice *allocation_least_missed(struct allocation *allocation)
{
    struct voice *best = allocation->voice;
    for (struct voice *voice = best; voice < allocation->voice + allocation->count; voice++) {
        if (voice->stage == VOICE_ASLEEP ||
            (voice->has_sounded && voice_has_ended(voice, allocation->free_frames)))
            return voice;
        if (voice->stage < best->stage ||
            (voice->stage == best->stage && voice->changed < best->changed))
            best = voice;
    }
    return best;
}

// Returns the number of the voice. There must be one.
static inline int allocation_key_on(struct allocation *allocation, int channel, int key,
                                    int velocity)
{
    struct voice *voice = allocation_least_missed(allocation);
    if (allocation->fades && voice->stage != VOICE_ASLEEP && !voice->is_waiting &&
        voice->silent_frames == 0)
        voice->slope = VOICE_FADING_OUT;
    voice->stage = VOICE_HELD;
    voice->channel = channel;
    voice->key = key;
    voice->next_velocity = velocity;
    voice->changed = ++allocation->events;
    voice->is_waiting = 1;
    return (int)(voice - allocation->voice);
}

// The oldest voice that has this key and is at least at `stage`, or 0. One key can be down twice,
// as where a note's start is written before the last one's end.
static inline struct voice *allocation_find(struct allocation *allocation, int channel, int key,
                                            enum voice_stage stage)
{
    struct voice *oldest = 0;
    for (struct voice *voice = allocation->voice; voice < allocation->voice + allocation->count;
         voice++)
        if (voice->stage >= stage && voice->channel == channel && voice->key == key &&
            (!oldest || voice->changed < oldest->changed))
            oldest = voice;
    return oldest;
}

static inline void allocation_key_off(struct allocation *allocation, int channel, int key)
{
    struct voice *voice = allocation_find(allocation, channel, key, VOICE_LINGERING);
    if (voice) {
        voice->stage = VOICE_RELEASED;
        voice->changed = ++allocation->events;
    }
}

// The note goes on until its allocation_key_off(), but is stolen before those that are held.
static inline void allocation_key_linger(struct allocation *allocation, int channel, int key)
{
    struct voice *voice = allocation_find(allocation, channel, key, VOICE_HELD);
    if (voice)
        voice->stage = VOICE_LINGERING;
}

// A held note becomes another key's, with its gate kept open.
static inline void allocation_key_move(struct allocation *allocation, int channel, int key,
                                       int new_channel, int new_key)
{
    struct voice *voice = allocation_find(allocation, channel, key, VOICE_HELD);
    if (voice) {
        voice->channel = new_channel;
        voice->key = new_key;
    }
}

// The channel's voices sleep at once, and their tails do not come back with their next notes.
static inline void allocation_silence(struct allocation *allocation, int channel)
{
    for (struct voice *voice = allocation->voice; voice < allocation->voice + allocation->count;
         voice++)
        if (voice->stage != VOICE_ASLEEP && voice->channel == channel) {
            voice->stage = VOICE_ASLEEP;
            voice->is_spoilt = 1;
        }
}

static inline void allocation_begin(const struct allocation *allocation, struct voice *voice)
{
    voice->must_clear = voice->is_spoilt;
    if (voice->is_spoilt)
        voice->level = allocation->full_level;
    voice->slope = VOICE_FADING_IN;
    voice->gate = 1;
    voice->velocity = voice->next_velocity;
    voice->is_waiting = voice->is_spoilt = voice->has_sounded = 0;
}

// Even the shortest note has its gate open once.
static inline int allocation_prepare_voice(const struct allocation *allocation, struct voice *voice,
                                           int frames)
{
    _Bool ends_old_note = voice->is_waiting && !voice->is_spoilt;
    voice->must_clear = 0;
    if (ends_old_note && voice->slope == VOICE_FADING_OUT && voice->level > 0) {
        int left = (voice->level - VOICE_FADING_OUT - 1) / -VOICE_FADING_OUT;
        return left < frames ? left : frames;
    }
    if (ends_old_note && voice->gate) {
        voice->gate = 0;
        return 1;
    }
    if (voice->is_waiting) {
        allocation_begin(allocation, voice);
    } else if (voice->stage == VOICE_RELEASED && voice->gate) {
        voice->gate = 0;
        voice->silent_frames = 0;
    }
    voice->pitch = voice->key + allocation->bend[voice->channel];
    return frames;
}

// Returns for how many frames, from 1 to `frames`, every voice can keep what it is now given.
static inline int allocation_prepare(struct allocation *allocation, int frames)
{
    for (int i = 0; i < allocation->count; i++)
        if (allocation->voice[i].stage != VOICE_ASLEEP)
            frames = allocation_prepare_voice(allocation, &allocation->voice[i], frames);
    return frames;
}

static inline _Bool allocation_fades(const struct allocation *allocation, const struct voice *voice)
{
    return voice->slope == VOICE_FADING_OUT || voice->level < allocation->full_level;
}

static inline int allocation_level(const struct allocation *allocation, const struct voice *voice,
                                   int frame)
{
    long long level = voice->level + (long long)voice->slope * frame;
    return level < 0 ? 0 : level < allocation->full_level ? (int)level : allocation->full_level;
}

// The curve is flat at both ends.
static inline double allocation_gain(const struct allocation *allocation, const struct voice *voice,
                                     int frame)
{
    double share = (double)allocation_level(allocation, voice, frame) / allocation->full_level;
    return share * share * (3 - 2 * share);
}

static inline void allocation_account(const struct allocation *allocation, struct voice *voice,
                                      int frames, enum voice_sound sound)
{
    voice->level = allocation_level(allocation, voice, frames);
    voice->is_spoilt |= sound == VOICE_BLOWN_UP;
    voice->has_sounded |= sound == VOICE_AUDIBLE;
    if (sound == VOICE_AUDIBLE)
        voice->silent_frames = 0;
    else if (voice->silent_frames < allocation->sleep_frames)
        voice->silent_frames += frames;
    if (voice_has_ended(voice, allocation->sleep_frames))
        voice->stage = VOICE_ASLEEP;
}

#endif
