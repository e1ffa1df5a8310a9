/* Fixed and growing arrays. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Zeroed heap memory; NULL only on failure, even for a count of 0. */
#define NEW(type, count) ((type *)calloc((count) > 0 ? (size_t)(count) : 1, sizeof(type)))

/* A growing array. All zeros is empty; release it with free(list.items). */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        int count, capacity;                                                                       \
    }

/* Both yield false, and leave the array as it was, when memory runs out. */
#define ARRAY_RESERVE(array, wanted)                                                               \
    ((wanted) <= (array)->capacity ||                                                              \
     array_grow(&(array)->items, &(array)->capacity, wanted, sizeof((array)->items[0])))
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array)->count + 1) &&                                                   \
     ((array)->items[(array)->count] = (__VA_ARGS__), ++(array)->count))

bool array_grow(void *items_address, int *capacity, int wanted, size_t item_size);
