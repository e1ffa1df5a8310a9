/* Places on certain water, and the smoothed safe path between every two that share a body. */
#pragma once

#include "roadmap/flood.h"
#include "roadmap/smooth.h"

enum { NETWORK_MOST_PLACES = 600 };

typedef struct {
    Point spot;
    int cell;
} Place;

typedef struct {
    double length_m; /* INFINITY between two bodies */
    bool windy;
    const Point *spots; /* from the earlier place to the later */
    int spot_count;
    const struct Exposure *exposure; /* NULL until it is measured */
} SafePath;

/* Set `waters` and `flood`; all zeros is an empty rest. */
typedef struct {
    Waters *waters;
    Flood *flood;
    ARRAY(Place) places;
    ARRAY(SafePath) paths;
    Arena arena; /* for what the paths point to */
    CellList cells, marked;
    Smoother smoother;
} Network;

/* Adds a place with its paths to the earlier ones that are `wanted`, or to all if that is NULL, for
 * at most one flood. */
Status network_add(Network *network, Point spot, const bool *wanted, Error *error);

/* Whether the path between two places would be windy, as far as can be told without finding it. */
bool network_surely_windy(Network *network, Place earlier, Place later);

/* The first place at exactly this spot, or -1. */
int network_find(const Network *network, Point spot);

void network_free(Network *network);

static inline SafePath *network_path(const Network *network, int earlier, int later) {
    return &network->paths.items[later * (later - 1) / 2 + earlier];
}

static inline double network_distance_m(const Network *network, int a, int b) {
    return a == b ? 0 : network_path(network, a < b ? a : b, a < b ? b : a)->length_m;
}
