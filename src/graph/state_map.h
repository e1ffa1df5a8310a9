/* A hash map from states to small numbers. */
#pragma once

#include <stddef.h>

#include "graph/state.h"

enum { STATE_ABSENT = -1 };

/* All zeros is empty. */
typedef struct {
    struct StateSlot *slots;
    size_t count, capacity;
} StateMap;

/* The value, or STATE_ABSENT. */
int state_map_find(const StateMap *map, State state);

/* Sets a value of 0 or more. False if memory runs out. */
bool state_map_put(StateMap *map, State state, int value);

/* What the map takes at the peak of its next growth. */
size_t state_map_bytes(const StateMap *map);

/* Empties the map but keeps its memory. */
void state_map_clear(StateMap *map);
void state_map_free(StateMap *map);
