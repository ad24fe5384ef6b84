// Rewriting an Ogg file's serial number: see ogg.h. A page is a header of 27 bytes, a table of up
// to 255 segment lengths, and the segments. Its checksum covers all of that.
#include "runtime/sound/ogg.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum {
    SERIAL_AT = 14,
    CHECKSUM_AT = 22,
    SEGMENT_COUNT_AT = 26,
    HEADER_BYTES = 27,
    MOST_PAGE_BYTES = HEADER_BYTES + 255 + 255 * 255,
};

// Returns the page's length, or 0 if there is none.
static size_t read_page(int descriptor, off_t offset, uint8_t *page)
{
    ssize_t got = pread(descriptor, page, MOST_PAGE_BYTES, offset);
    if (got < HEADER_BYTES || memcmp(page, "OggS", 4) != 0)
        return 0;
    ssize_t length = HEADER_BYTES + page[SEGMENT_COUNT_AT];
    for (int i = 0; i < page[SEGMENT_COUNT_AT] && length <= got; i++)
        length += page[HEADER_BYTES + i];
    return length <= got ? (size_t)length : 0;
}

static void put_word(uint8_t *at, uint32_t word)
{
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(word >> (8 * i));
}

// Returns the new checksum.
static uint32_t stamp(uint8_t *page, size_t length, uint32_t serial)
{
    put_word(page + SERIAL_AT, serial);
    put_word(page + CHECKSUM_AT, 0);
    uint32_t checksum = 0;
    for (size_t i = 0; i < length; i++) {
        checksum ^= (uint32_t)page[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            checksum = checksum << 1 ^ (checksum >> 31 ? 0x04c11db7U : 0);
    }
    put_word(page + CHECKSUM_AT, checksum);
    return checksum;
}

int ogg_fix_serial_number(int descriptor)
{
    uint8_t page[MOST_PAGE_BYTES];
    size_t length = 0;
    // Files that are chained need different numbers, so a constant would not do.
    uint32_t serial = 0;
    for (off_t at = 0; (length = read_page(descriptor, at, page)) > 0; at += (off_t)length)
        serial = stamp(page, length, serial) & INT32_MAX;
    for (off_t at = 0; (length = read_page(descriptor, at, page)) > 0; at += (off_t)length) {
        stamp(page, length, serial);
        if (pwrite(descriptor, page, HEADER_BYTES, at) != HEADER_BYTES)
            return errno ? errno : EIO;
    }
    return 0;
}
