// libsndfile gives each Ogg stream a random serial number, so two renders would never be equal.
#ifndef URFAUST_RUNTIME_SOUND_OGG_H
#define URFAUST_RUNTIME_SOUND_OGG_H

// Replaces it, in a finished file, with one that follows from the sound. A file that cannot be
// read back is left alone. Returns 0, or the errno of a failed write.
int ogg_fix_serial_number(int descriptor);

#endif
