// Text as people save it, turned into the one form that the lexer reads.
#ifndef URFAUST_BASE_ENCODING_H
#define URFAUST_BASE_ENCODING_H

#include "compiler/base/context.h"

// Returns UTF-8 with \n line ends and no byte-order mark, and updates `length`. `bytes` lies before
// a zero byte, as does the result; it may be changed and returned.
const char *encoding_to_utf8(struct context *context, char *bytes, size_t *length);

size_t encoding_count_characters(const char *utf8, size_t length);

// The character at `*text`, which moves past it. A byte that is not UTF-8 is read as Windows-1252,
// so any string, a file's name for one, gives characters.
uint32_t encoding_next(const char **text);

enum { ENCODING_REPLACEMENT = 0xFFFD, ENCODING_LONGEST = 4 };

// Writes a character as UTF-8 and returns the number of bytes.
size_t encoding_put(char bytes[ENCODING_LONGEST], uint32_t code);

// Prints a character, or `?` for one that a terminal would obey rather than show.
void encoding_show(FILE *stream, uint32_t code);

// Writes a character as it stands inside a JSON string, and returns the number of bytes.
enum { ENCODING_LONGEST_JSON = 7 };
size_t encoding_put_json(char bytes[ENCODING_LONGEST_JSON], uint32_t code);

#endif
