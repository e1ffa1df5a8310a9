/* Reading JSON with messages for people, and writing it straight into a Text. */
#pragma once

#include <jansson.h>

#include "base/text.h"

/* Refuses repeated keys. The caller releases `root` with json_decref. */
Status json_parse(const char *text, size_t length, json_t **root, Error *error);

/* Appends a quoted string. Bytes that are not UTF-8 become U+FFFD. */
void json_add_string(Text *out, const char *string);
