// The rules of polyphony: which voice takes a key, how one is stolen, and when one sleeps. They
// know neither MIDI nor what a voice computes. The runtime includes this file to work on a class's
// keys.
//
// A voice keeps its state from note to note, as Faust's instruments expect. So a gate is always
// closed for a frame between two notes, or the envelopes would miss the second.

//: urf_allocation urf_note urf_loudness urf_stage urf_allocation_init urf_allocation_clear
//: urf_allocation_prepare urf_allocation_account urf_key_on urf_key_off urf_keys_off urf_note_fades
//: urf_note_gain URF_ASLEEP URF_SILENT URF_AUDIBLE URF_BLOWN_UP
#define URF_SLEEP_SECONDS 0.5
#define URF_FREE_SECONDS 0.05
#define URF_FADE_OUT_SECONDS 0.005

// What a frame of fading does to a voice's level. An attack should lose as little as possible.
enum { URF_FADING_OUT = -2, URF_FADING_IN = 5 };

// In the order in which voices are given to a new note. A lingering one has its gate open although
// its key is up, as under a pedal.
enum urf_stage { URF_ASLEEP, URF_RELEASED, URF_LINGERING, URF_HELD };

// Whether any sample was beyond silence; or was NaN or infinite.
enum urf_loudness { URF_SILENT, URF_AUDIBLE, URF_BLOWN_UP };

// What a voice plays.
struct urf_note {
    // What to compute it with.
    int must_clear, gate;
    double pitch; // A key number, with the bend.
    int velocity;

    // The note that it was last given.
    enum urf_stage stage;
    int channel, key, next_velocity;
    unsigned long long changed; // When it was given or released, counted in such events.
    int is_waiting, has_sounded;

    int is_spoilt; // Its state must not be heard again.
    int silent_frames, level, slope;
};

struct urf_allocation {
    int count, newest;
    int sleep_frames, free_frames, full_level;
    int is_mono; // A voice that sounds then goes on to its next note without a fade.
    unsigned long long events, blown_notes;
    double bend[16]; // In semitones. May be set at any time.
    struct urf_note note[URF_VOICES];
};

URF_STATIC void urf_allocation_clear(struct urf_allocation *allocation)
{
    for (int i = 0; i < allocation->count; i++) {
        memset(&allocation->note[i], 0, sizeof(struct urf_note));
        allocation->note[i].level = allocation->full_level;
    }
}

URF_STATIC void urf_allocation_init(struct urf_allocation *allocation, int rate)
{
    memset(allocation, 0, sizeof *allocation);
    allocation->count = URF_VOICES;
    allocation->sleep_frames = (int)(rate * URF_SLEEP_SECONDS) + 1;
    allocation->free_frames = (int)(rate * URF_FREE_SECONDS) + 1;
    allocation->full_level = ((int)(rate * URF_FADE_OUT_SECONDS) + 1) * -URF_FADING_OUT;
    urf_allocation_clear(allocation);
}

URF_STATIC int urf_note_has_ended(const struct urf_note *note, int silent_frames)
{
    return note->stage == URF_RELEASED && !note->is_waiting && !note->gate &&
           note->silent_frames >= silent_frames;
}

// Of the free voices the first is taken, so that few are ever used, and those have settled.
URF_STATIC struct urf_note *urf_least_missed(struct urf_allocation *allocation)
{
    struct urf_note *best = allocation->note;
    for (struct urf_note *note = best; note < allocation->note + allocation->count; note++) {
        if (note->stage == URF_ASLEEP ||
            (note->has_sounded && urf_note_has_ended(note, allocation->free_frames)))
            return note;
        if (note->stage < best->stage ||
            (note->stage == best->stage && note->changed < best->changed))
            best = note;
    }
    return best;
}

URF_STATIC void urf_key_on(struct urf_allocation *allocation, int channel, int key, int velocity)
{
    struct urf_note *note = urf_least_missed(allocation);
    if (!allocation->is_mono && note->stage != URF_ASLEEP && !note->is_waiting &&
        note->silent_frames == 0)
        note->slope = URF_FADING_OUT;
    note->stage = URF_HELD;
    note->channel = channel;
    note->key = key;
    note->next_velocity = velocity;
    note->changed = ++allocation->events;
    note->is_waiting = 1;
    allocation->newest = (int)(note - allocation->note);
}

// The oldest voice that has this key and is at least at `stage`, or 0. One key can be down twice,
// as where a note's start is written before the last one's end.
URF_STATIC struct urf_note *urf_note_find(struct urf_allocation *allocation, int channel, int key,
                                          enum urf_stage stage)
{
    struct urf_note *oldest = 0;
    for (struct urf_note *note = allocation->note; note < allocation->note + allocation->count;
         note++)
        if (note->stage >= stage && note->channel == channel && note->key == key &&
            (!oldest || note->changed < oldest->changed))
            oldest = note;
    return oldest;
}

URF_STATIC void urf_key_off(struct urf_allocation *allocation, int channel, int key)
{
    struct urf_note *note = urf_note_find(allocation, channel, key, URF_LINGERING);
    if (note) {
        note->stage = URF_RELEASED;
        note->changed = ++allocation->events;
    }
}

URF_STATIC void urf_keys_off(struct urf_allocation *allocation)
{
    for (int i = 0; i < allocation->count; i++)
        if (allocation->note[i].stage > URF_RELEASED)
            urf_key_off(allocation, allocation->note[i].channel, allocation->note[i].key);
}

// The note goes on until its urf_key_off(), but is stolen before those that are held.
URF_STATIC void urf_key_linger(struct urf_allocation *allocation, int channel, int key)
{
    struct urf_note *note = urf_note_find(allocation, channel, key, URF_HELD);
    if (note)
        note->stage = URF_LINGERING;
}

// A held note becomes another key's, with its gate kept open.
URF_STATIC void urf_key_move(struct urf_allocation *allocation, int channel, int key,
                             int new_channel, int new_key)
{
    struct urf_note *note = urf_note_find(allocation, channel, key, URF_HELD);
    if (note) {
        note->channel = new_channel;
        note->key = new_key;
    }
}

// The channel's voices sleep at once, and their tails do not come back with their next notes.
URF_STATIC void urf_allocation_silence(struct urf_allocation *allocation, int channel)
{
    for (struct urf_note *note = allocation->note; note < allocation->note + allocation->count;
         note++)
        if (note->stage != URF_ASLEEP && note->channel == channel) {
            note->stage = URF_ASLEEP;
            note->is_spoilt = 1;
        }
}

URF_STATIC void urf_note_begin(const struct urf_allocation *allocation, struct urf_note *note)
{
    note->must_clear = note->is_spoilt;
    if (note->is_spoilt)
        note->level = allocation->full_level;
    note->slope = URF_FADING_IN;
    note->gate = 1;
    note->velocity = note->next_velocity;
    note->is_waiting = note->is_spoilt = note->has_sounded = 0;
}

// Even the shortest note has its gate open once.
URF_STATIC int urf_note_prepare(const struct urf_allocation *allocation, struct urf_note *note,
                                int frames)
{
    int ends_old_note = note->is_waiting && !note->is_spoilt;
    note->must_clear = 0;
    if (ends_old_note && note->slope == URF_FADING_OUT && note->level > 0) {
        int left = (note->level - URF_FADING_OUT - 1) / -URF_FADING_OUT;
        return left < frames ? left : frames;
    }
    if (ends_old_note && note->gate) {
        note->gate = 0;
        return 1;
    }
    if (note->is_waiting) {
        urf_note_begin(allocation, note);
    } else if (note->stage == URF_RELEASED && note->gate) {
        note->gate = 0;
        note->silent_frames = 0;
    }
    note->pitch = note->key + allocation->bend[note->channel];
    return frames;
}

// Returns for how many frames, from 1 to `frames`, every voice can keep what it is now given.
URF_STATIC int urf_allocation_prepare(struct urf_allocation *allocation, int frames)
{
    for (int i = 0; i < allocation->count; i++)
        if (allocation->note[i].stage != URF_ASLEEP)
            frames = urf_note_prepare(allocation, &allocation->note[i], frames);
    return frames;
}

URF_STATIC int urf_note_fades(const struct urf_allocation *allocation, const struct urf_note *note)
{
    return note->slope == URF_FADING_OUT || note->level < allocation->full_level;
}

URF_STATIC int urf_note_level(const struct urf_allocation *allocation, const struct urf_note *note,
                              int frame)
{
    long long level = note->level + (long long)note->slope * frame;
    return level < 0 ? 0 : level < allocation->full_level ? (int)level : allocation->full_level;
}

// The curve is flat at both ends.
URF_STATIC double urf_note_gain(const struct urf_allocation *allocation,
                                const struct urf_note *note, int frame)
{
    double share = (double)urf_note_level(allocation, note, frame) / allocation->full_level;
    return share * share * (3 - 2 * share);
}

URF_STATIC void urf_allocation_account(struct urf_allocation *allocation, int voice, int frames,
                                       enum urf_loudness sound)
{
    struct urf_note *note = &allocation->note[voice];
    note->level = urf_note_level(allocation, note, frames);
    allocation->blown_notes += sound == URF_BLOWN_UP && !note->is_spoilt;
    note->is_spoilt |= sound == URF_BLOWN_UP;
    note->has_sounded |= sound == URF_AUDIBLE;
    if (sound == URF_AUDIBLE)
        note->silent_frames = 0;
    else if (note->silent_frames < allocation->sleep_frames)
        note->silent_frames += frames;
    if (urf_note_has_ended(note, allocation->sleep_frames))
        note->stage = URF_ASLEEP;
}
