/* Where searches, indexes and finished masks are kept. A file is named after a hash of all that
 * went into it, so other inputs or settings never find it, and deleting any is safe. */
#pragma once

#include <stdint.h>

#include "base/hash.h"
#include "base/text.h"
#include "geo/tree.h"
#include "imagery/options.h"

/* Mixes in the files' names, sizes and times. */
uint64_t hash_tree(uint64_t hash, const Tree *files);

/* Mixes in a file's size and a megabyte spread over it, which is all of a small one. Inside a zip,
 * where seeking is slow, it reads only the start. */
uint64_t hash_file_sample(uint64_t hash, const char *path);

/* Mixes in every setting of the section that can change results. */
uint64_t hash_options(uint64_t hash, const OptionSection *section, const void *values);

/* The same as a release did it that had only these settings, given as " first second ". False if
 * one of the others is not at its default. */
bool hash_known_options(uint64_t *hash, const OptionSection *section, const void *values,
                        const char *known);

/* Whether things are kept; `when_auto` is the answer where imagery.cache is auto. */
bool cache_is_on(const ImageryOptions *options, bool when_auto);

/* Appends CACHE/kind/KEY.extension. The cache must be on. */
Status cache_path(const ImageryOptions *options, const char *kind, uint64_t key,
                  const char *extension, Text *path, Error *error);

/* Makes the folder for a file at such a path. */
Status cache_prepare(const char *path, Error *error);
