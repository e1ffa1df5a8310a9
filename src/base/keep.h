#pragma once

#include <stdbool.h>
#include <string.h>

#include "base/arena.h"

/* Replaces a borrowed string by the arena's own copy; NULL stays NULL. False if memory runs out. */
static inline bool arena_keep_string(Arena *arena, const char **string) {
    if (!*string)
        return true;
    *string = arena_copy(arena, *string, strlen(*string) + 1);
    return *string;
}
