#include "base/key_map.h"

#include <stdlib.h>
#include <string.h>

#include "base/pages.h"

typedef struct KeySlot {
    Key key;
    int value_plus_one; /* 0 marks an empty slot */
} KeySlot;

static KeySlot *slot_for(const KeyMap *map, Key key) {
    uint64_t hash = hash_mix(hash_mix(key.low) ^ key.high);
    for (;; hash++) {
        KeySlot *slot = &map->slots[hash & (map->capacity - 1)];
        if (!slot->value_plus_one || (slot->key.low == key.low && slot->key.high == key.high))
            return slot;
    }
}

int key_map_find(const KeyMap *map, Key key) {
    return map->count > 0 ? slot_for(map, key)->value_plus_one - 1 : KEY_ABSENT;
}

static bool grow(KeyMap *map) {
    KeyMap grown = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 64};
    grown.slots = pages_allocate(sizeof(KeySlot) * grown.capacity);
    if (!grown.slots)
        return false;
    memset(grown.slots, 0, sizeof(KeySlot) * grown.capacity);
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].value_plus_one)
            *slot_for(&grown, map->slots[i].key) = map->slots[i];
    free(map->slots);
    *map = grown;
    return true;
}

bool key_map_put(KeyMap *map, Key key, int value) {
    if (map->count >= map->capacity / 4 * 3 && !grow(map))
        return false;
    KeySlot *slot = slot_for(map, key);
    map->count += !slot->value_plus_one;
    *slot = (KeySlot){key, value + 1};
    return true;
}

size_t key_map_bytes(const KeyMap *map) {
    return 3 * map->capacity * sizeof(KeySlot);
}

void key_map_clear(KeyMap *map) {
    for (size_t i = 0; i < map->capacity; i++)
        map->slots[i].value_plus_one = 0;
    map->count = 0;
}

void key_map_free(KeyMap *map) {
    free(map->slots);
    *map = (KeyMap){0};
}
