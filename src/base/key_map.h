/* A hash map from 128-bit keys to small numbers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/random.h"

enum { KEY_ABSENT = -1 };

typedef struct {
    uint64_t low, high;
} Key;

/* Hashes one more word into a key, for things that are too large to be their own. */
static inline Key key_with(Key key, uint64_t word) {
    return (Key){hash_mix(key.low + word + 1), hash_mix(~key.high ^ word * 0x9e3779b97f4a7c15U)};
}

/* All zeros is empty. */
typedef struct {
    struct KeySlot *slots;
    size_t count, capacity;
} KeyMap;

/* The value, or KEY_ABSENT. */
int key_map_find(const KeyMap *map, Key key);

/* Sets a value of 0 or more. False if memory runs out. */
bool key_map_put(KeyMap *map, Key key, int value);

/* What the map takes at the peak of its next growth. */
size_t key_map_bytes(const KeyMap *map);

/* Empties the map but keeps its memory. */
void key_map_clear(KeyMap *map);
void key_map_free(KeyMap *map);
