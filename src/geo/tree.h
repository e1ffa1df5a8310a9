/* Listing folders and the insides of zips, through GDAL's virtual file system. */
#pragma once

#include <stdint.h>

#include "base/arena.h"
#include "base/array.h"
#include "base/text.h"

typedef struct {
    const char *path;
    int64_t size_bytes, modified_ns;
    bool is_folder;
} TreeFile;

typedef ARRAY(TreeFile) Tree;

/* Appends the file `path`, or all files below that folder in the order of their names. Hidden
 * files are passed over. A folder for which `is_whole` holds is listed and not entered. */
Status tree_list(const char *path, bool (*is_whole)(const char *folder), Arena *arena, Tree *tree,
                 Error *error);

/* The same for the inside of a zip. */
Status tree_list_zip(const char *path, bool (*is_whole)(const char *folder), Arena *arena,
                     Tree *tree, Error *error);

/* As file_read, for a file that may be inside a zip. */
Status tree_read(const char *path, size_t limit_bytes, Text *out, Error *error);

/* Whether the path ends in one of the extensions, given as "tif|tiff", in either case. */
bool path_has_extension(const char *path, const char *extensions);
