/* URLs, and links between documents. */
#pragma once

#include "base/text.h"

/* http, https or s3. */
bool path_is_url(const char *path);
bool url_is_s3(const char *url);

/* The length of "https://host" in a URL. */
size_t url_origin_length(const char *url);

/* Appends `link` as seen from the document at `base`, a URL or a file. */
void link_resolve(const char *base, const char *link, Text *out);

/* Appends "?name=value" or "&name=value", with the value escaped. */
void url_add_parameter(Text *url, const char *name, const char *value);
