#include "roadmap/shelter.h"

bool shelter_make(Shelter *shelter, const Waters *waters) {
    if (shelter->waters.flags)
        return true;
    shelter->waters = *waters;
    uint8_t *flags = shelter->waters.flags = NEW(uint8_t, waters->cell_count);
    for (int cell = 0; flags && cell < waters->cell_count; cell++)
        flags[cell] = waters->flags[cell] & CELL_EXPOSED ? 0 : waters->flags[cell];
    if (flags && flood_init(&shelter->flood, &shelter->waters))
        return true;
    shelter_free(shelter);
    return false;
}

void shelter_free(Shelter *shelter) {
    free(shelter->waters.flags);
    flood_free(&shelter->flood);
    *shelter = (Shelter){0};
}
