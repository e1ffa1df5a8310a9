/* Text as people save it, turned into UTF-8. */
#pragma once

#include <stdbool.h>

#include "base/text.h"

/* The length of the UTF-8 character at `bytes`, or 0 if there is no valid one. */
size_t utf8_character_length(const char *bytes, size_t available);
bool utf8_is_valid(const char *bytes, size_t size);

/* Whether reading the bytes as CP1252 would likely garble them: they are partly UTF-8, or have runs
 * of letters that no Western language has. */
bool encoding_is_doubtful(const char *bytes, size_t size);

/* Appends `bytes` as UTF-8 without a byte-order mark. Takes UTF-8, UTF-16 and UTF-32, with or
 * without a mark; anything else is read as CP1252. Refuses binary data. */
Status encoding_to_utf8(const char *bytes, size_t size, Text *out, Error *error);
