// A libFuzzer target for the reader of standard MIDI files.
#include "runtime/midi/file.h"

#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t length)
{
    struct midi_file file;
    struct problem problem;
    if (!midi_file_parse(&file, data, length, "fuzz.mid", length % 2, &problem))
        return 0;
    double previous = 0;
    for (size_t index = 0; index < file.count; index++) {
        if (!(file.messages[index].seconds >= previous))
            abort();
        previous = file.messages[index].seconds;
    }
    if (!isfinite(file.seconds) || file.seconds < previous)
        abort();
    midi_file_free(&file);
    return 0;
}
