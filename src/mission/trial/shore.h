/* The true shoreline of a simulated lake, which all of its worlds share. */
#pragma once

#include <stdint.h>

#include "graph/graph.h"
#include "water/mask.h"

typedef struct {
    Grid grid;
    uint8_t *is_land; /* row by row */
} Shore;

/* Land is where the water probability is below `land_below`, except along pinch edges: whether
 * those can be passed is for each world to say. Off the mask there is only land. Refuses a graph
 * whose edges lack paths, or leave the mask. */
Status shore_create(const Mask *mask, const Graph *graph, double land_below, Shore *shore,
                    Error *error);
void shore_free(Shore *shore);

/* Roughly the distance to the shore, negative on land. It levels off at half a pixel. */
double shore_clearance_m(const Shore *shore, Point point);

/* False only if there is certainly no land within that distance. */
bool shore_is_near(const Shore *shore, Point point, double distance_m);

/* The mask's pixel under a point, as an index; -1 off the mask. */
long shore_pixel(const Shore *shore, Point point);
