#include "graph/state_map.h"

#include "base/array.h"
#include "base/random.h"

typedef struct StateSlot {
    State state;
    int value_plus_one; /* 0 marks an empty slot */
} StateSlot;

static bool same_state(State a, State b) {
    return a.node == b.node && a.remaining == b.remaining && a.open == b.open &&
           a.blocked == b.blocked;
}

static StateSlot *slot_for(const StateMap *map, State state) {
    uint64_t hash = hash_mix(hash_mix((uint64_t)state.open << 32 | state.blocked) ^
                             ((uint64_t)state.node << 32 | state.remaining));
    for (;; hash++) {
        StateSlot *slot = &map->slots[hash & (map->capacity - 1)];
        if (!slot->value_plus_one || same_state(slot->state, state))
            return slot;
    }
}

int state_map_find(const StateMap *map, State state) {
    return map->count > 0 ? slot_for(map, state)->value_plus_one - 1 : STATE_ABSENT;
}

static bool grow(StateMap *map) {
    StateMap grown = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 64};
    grown.slots = NEW(StateSlot, grown.capacity);
    if (!grown.slots)
        return false;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].value_plus_one)
            *slot_for(&grown, map->slots[i].state) = map->slots[i];
    free(map->slots);
    *map = grown;
    return true;
}

bool state_map_put(StateMap *map, State state, int value) {
    if (map->count >= map->capacity / 4 * 3 && !grow(map))
        return false;
    StateSlot *slot = slot_for(map, state);
    map->count += !slot->value_plus_one;
    *slot = (StateSlot){state, value + 1};
    return true;
}

size_t state_map_bytes(const StateMap *map) {
    return 3 * map->capacity * sizeof(StateSlot);
}

void state_map_clear(StateMap *map) {
    for (size_t i = 0; i < map->capacity; i++)
        map->slots[i].value_plus_one = 0;
    map->count = 0;
}

void state_map_free(StateMap *map) {
    free(map->slots);
    *map = (StateMap){0};
}
