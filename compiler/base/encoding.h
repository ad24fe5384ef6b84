// Text as people save it, turned into the one form that the lexer reads.
#ifndef URFAUST_BASE_ENCODING_H
#define URFAUST_BASE_ENCODING_H

#include "compiler/base/context.h"

// Returns UTF-8 with \n line ends and no byte-order mark, and updates `length`. `bytes` lies before
// a zero byte, as does the result; it may be changed and returned.
const char *encoding_to_utf8(struct context *context, char *bytes, size_t *length);

size_t encoding_count_characters(const char *utf8, size_t length);

#endif
