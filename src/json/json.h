/* Reading JSON with messages for people, and writing it straight into a Text. */
#pragma once

#include <jansson.h>

#include "base/text.h"

enum { JSON_MOST_FILE_BYTES = 64 << 20 };

/* Fails with PCCTP_OVER_LIMIT if the text is too large to be read. */
Status json_check_size(const char *text, size_t length, Error *error);

/* Refuses repeated keys. The caller releases `root` with json_decref. */
Status json_parse(const char *text, size_t length, json_t **root, Error *error);

/* Reads a required field by one of json_unpack's codes, such as "F" for a double. */
Status json_read_field(const json_t *object, const char *name, const char *code, void *value,
                       Error *error);

/* Appends a quoted string. Bytes that are not UTF-8 become U+FFFD. */
void json_add_string(Text *out, const char *string);
