/* Python writes NaN, Infinity and -Infinity into JSON, which has no such numbers. */
#pragma once

#include "base/text.h"

#define NON_FINITE_KEY "\x7f"

/* Appends the JSON with each of them as an object, {NON_FINITE_KEY: "NaN"}. No reader takes that
 * for a number, a name or a missing value, and one that ignores the field is not troubled. */
void non_finite_wrap(const char *json, size_t length, Text *out);
