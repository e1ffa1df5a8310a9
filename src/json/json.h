/* Reading JSON with messages for people, and writing it straight into a Text. */
#pragma once

#include <jansson.h>

#include "base/text.h"

enum { JSON_MOST_FILE_BYTES = 64 << 20 };

/* Fails with PCCTP_OVER_LIMIT if the text is too large to be read. */
Status json_check_size(const char *text, size_t length, Error *error);

/* Takes jansson's flags. Python's NaN and Infinity are let through, as in base/non_finite.h. The
 * caller releases `root` with json_decref. */
Status json_parse_with(const char *text, size_t length, size_t flags, json_t **root, Error *error);

static inline Status json_parse(const char *text, size_t length, json_t **root, Error *error) {
    return json_parse_with(text, length, JSON_REJECT_DUPLICATES, root, error);
}

/* Refuses NaN and Infinity anywhere in the named fields. The names end with NULL. */
Status json_check_finite(const json_t *object, const char *const *names, Error *error);
#define JSON_CHECK_FINITE(object, error, ...)                                                      \
    json_check_finite(object, (const char *const[]){__VA_ARGS__, NULL}, error)

/* Reads a required field by one of json_unpack's codes, such as "F" for a double. */
Status json_read_field(const json_t *object, const char *name, const char *code, void *value,
                       Error *error);

/* Appends a quoted string. Bytes that are not UTF-8 become U+FFFD. */
void json_add_string(Text *out, const char *string);
