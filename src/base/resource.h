/* What the build puts inside the program (cmake/Generated.cmake). Not part of libpcctp. */
#pragma once

#include <string.h>

typedef struct {
    const char *path; /* in the source tree, such as "analysis/regret.gp" */
    const char *text;
} Resource;

/* Ends with a NULL path. */
extern const Resource resources[];
extern const char build_commit[];

/* NULL if there is no such file. */
static inline const char *resource_text(const char *path) {
    const Resource *resource = resources;
    while (resource->path && strcmp(resource->path, path) != 0)
        resource++;
    return resource->text;
}
