/* Where a boat that is between nodes should join the plan's graph. */
#pragma once

#include "mission/mission.h"
#include "mission/plane.h"

typedef struct {
    int node;          /* NO_NODE if none that the boat can get to has a way home */
    PointList way;     /* from the boat, without the node; empty if it is there */
    int turns_back_on; /* the blocked edge that the way goes back along, or NO_EDGE */
    bool over_open_water, over_doubtful_water; /* for which the plan has no edge */
} Joining;

/* A boat that is out on a blocked edge goes back along it. Any other makes for the node that gives
 * the shortest tour, by sheltered water if it can; but once wind has blocked an edge, a boat in
 * open water takes the nearest. It moves the plan's navigator. Free `way` whatever the result. */
Status joining_find(const Mission *mission, Point boat, const Sightings *sightings,
                    Joining *joining, Error *error);
