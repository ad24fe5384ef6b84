// The keys that are down: see keys.h.
#include "runtime/instrument/keys.h"

#include <string.h>

static void forget(struct keys *keys, int index)
{
    struct key_press *press = &keys->presses[index];
    keys->count--;
    memmove(press, press + 1, (size_t)(keys->count - index) * sizeof *press);
}

static void end(struct keys *keys, int index)
{
    const struct key_press *press = &keys->presses[index];
    if (!keys->mono || keys->count == 1)
        voices_key_off(keys->voices, press->channel, press->key);
    else if (index == keys->count - 1)
        voices_key_move(keys->voices, press->channel, press->key, press[-1].channel, press[-1].key);
    forget(keys, index);
}

void keys_press(struct keys *keys, int channel, int key, int velocity)
{
    for (int i = keys->count; i-- > 0;) {
        const struct key_press *press = &keys->presses[i];
        if (press->is_pedalled && (keys->mono || (press->channel == channel && press->key == key)))
            end(keys, i);
    }
    if (keys->count == MOST_VOICES)
        end(keys, 0);
    struct key_press *press = &keys->presses[keys->count++];
    *press = (struct key_press){channel, key, velocity, false};
    if (keys->mono && keys->count > 1)
        voices_key_move(keys->voices, press[-1].channel, press[-1].key, channel, key);
    else
        voices_key_on(keys->voices, channel, key, velocity);
}

// When one key is down twice, the older note ends.
void keys_lift(struct keys *keys, int channel, int key)
{
    for (int i = 0; i < keys->count; i++) {
        struct key_press *press = &keys->presses[i];
        if (press->is_pedalled || press->channel != channel || press->key != key)
            continue;
        press->is_pedalled = keys->pedal[channel] && (!keys->mono || keys->count == 1);
        if (press->is_pedalled)
            voices_key_linger(keys->voices, channel, key);
        else
            end(keys, i);
        return;
    }
}

void keys_lift_all(struct keys *keys, int channel)
{
    for (int i = 0; i < keys->count;) {
        int count = keys->count;
        if (keys->presses[i].channel == channel && !keys->presses[i].is_pedalled)
            keys_lift(keys, channel, keys->presses[i].key);
        i += keys->count == count;
    }
}

void keys_pedal(struct keys *keys, int channel, bool down)
{
    keys->pedal[channel] = down;
    for (int i = 0; !down && i < keys->count;)
        if (keys->presses[i].is_pedalled && keys->presses[i].channel == channel)
            end(keys, i);
        else
            i++;
}

void keys_follow(struct keys *keys, const struct keys *old)
{
    memcpy(keys->pedal, old->pedal, sizeof keys->pedal);
    for (const struct key_press *press = old->presses; press < old->presses + old->count; press++) {
        keys_press(keys, press->channel, press->key, press->velocity);
        if (press->is_pedalled)
            keys_lift(keys, press->channel, press->key);
    }
}
