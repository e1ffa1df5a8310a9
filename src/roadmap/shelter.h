/* The lake without its exposed water. Paths over it stay within the wind distance of land. */
#pragma once

#include "roadmap/flood.h"

/* All zeros is not yet made. It must not be moved. */
typedef struct {
    Waters waters; /* borrows all but its flags */
    Flood flood;
} Shelter;

/* Does nothing if it is made already. Returns false when memory runs out. */
bool shelter_make(Shelter *shelter, const Waters *waters);
void shelter_free(Shelter *shelter);
