/* A growing string or byte buffer. Appending never fails: check once, with text_status. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* All zeros is empty. Once anything is appended, `data` ends in a NUL. */
typedef struct {
    char *data;
    size_t length, capacity;
    bool out_of_memory;
} Text;

void text_add_bytes(Text *text, const void *bytes, size_t size);
void text_add(Text *text, const char *string);
void text_format(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* The fewest digits that read back as the same number. */
void text_add_real(Text *text, double value);

typedef struct {
    char digits[32];
} RealText;

/* 17 digits, which also read back the same and are quicker to write. */
RealText real_text(double value);

/* Never NULL. */
const char *text_string(const Text *text);
Status text_status(const Text *text, Error *error);
void text_clear(Text *text);
void text_free(Text *text);

/* Cuts white space off both ends, in place. */
char *string_trim(char *string);

/* Edits needed to turn one into the other, ignoring case; for "did you mean". */
int string_distance(const char *a, const char *b);
