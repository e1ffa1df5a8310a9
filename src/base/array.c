#include "base/array.h"

#include <limits.h>
#include <string.h>

bool array_grow(void *items_address, int *capacity, int wanted, size_t item_size) {
    if (wanted > INT_MAX / 2)
        return false;
    int grown = *capacity < 8 ? 8 : *capacity;
    while (grown < wanted)
        grown *= 2;
    void *items;
    memcpy(&items, items_address, sizeof items);
    items = reallocarray(items, (size_t)grown, item_size);
    if (!items)
        return false;
    memcpy(items_address, &items, sizeof items);
    *capacity = grown;
    return true;
}
