/* Memory that is handed out piecemeal and freed all at once. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* All zeros is an empty arena. */
typedef struct {
    struct ArenaBlock *newest;
    size_t reserved_bytes;
} Arena;

#define ARENA_NEW(arena, type, count) ((type *)arena_alloc(arena, (size_t)(count), sizeof(type)))

/* Each returns NULL when memory runs out. arena_alloc zeroes, and aligns to 16 bytes. */
void *arena_alloc(Arena *arena, size_t count, size_t item_size);
void *arena_copy(Arena *arena, const void *bytes, size_t size);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

/* Leaves the arena empty and ready for use. */
void arena_free(Arena *arena);
