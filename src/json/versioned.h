/* JSON files of our own, which begin {"format": NAME, "version": N, ...}. */
#pragma once

#include <jansson.h>

#include "base/error.h"

typedef struct {
    const char *name;
    int version; /* the newest that this release reads */
} VersionedFormat;

/* Parses UTF-8 text, and refuses another format or a newer version. The caller releases `*root`. */
Status versioned_parse(const VersionedFormat *format, const char *text, size_t length,
                       json_t **root, Error *error);
