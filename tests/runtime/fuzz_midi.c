// libFuzzer's entry to the MIDI file reader. Whatever it accepts must be fit to play.
#include <math.h>

#include "runtime/midi/file.h"
#include "tests/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct midi_file file;
    struct problem problem;
    if (!midi_file_parse(&file, bytes, length, "input", &problem))
        return 0;
    double seconds = 0;
    for (size_t i = 0; i < file.count; i++) {
        struct midi_message message = file.messages[i].message;
        CHECK(file.messages[i].seconds >= seconds);
        CHECK(message.kind >= MIDI_NOTE_OFF && message.kind <= MIDI_WHEEL);
        CHECK(message.channel < MIDI_CHANNELS);
        CHECK(message.first <= MIDI_MOST && message.second <= MIDI_MOST);
        seconds = file.messages[i].seconds;
    }
    CHECK(isfinite(file.seconds) && file.seconds >= seconds);
    midi_file_free(&file);
    return 0;
}
