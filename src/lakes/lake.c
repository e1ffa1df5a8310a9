#include "lakes/lake.h"

void lake_free(Lake *lake) {
    if (!lake)
        return;
    free(lake->points.items);
    free(lake->ring_ends.items);
    *lake = (Lake){0};
}
