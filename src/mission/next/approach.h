/* The ways from a boat anywhere on the lake to the nodes of its plan's graph. */
#pragma once

#include "graph/graph.h"
#include "mission/plane.h"
#include "roadmap/network.h"

/* How far a position may lie from water, or from a node, and still be taken to be there. It allows
 * for GPS, and for a shore that the mask knows only to a pixel. */
enum { POSITION_SLACK_M = 30 };

/* All zeros is safe to free. It must not be moved. */
typedef struct {
    Waters waters;
    Flood flood;
    Network network;    /* the nodes, and then the end of `lead_in` */
    PointList lead_in;  /* from the boat to certain water that has a node */
    bool over_doubtful; /* that way crosses water which may be dry */
    bool in_open_water; /* far enough from land for wind */
} Approaches;

/* Refuses a position that is on land, or on other water. Free them whatever the result. */
Status approaches_find(const Mask *mask, const RoadmapOptions *options, const Graph *graph,
                       Point boat, Approaches *approaches, Error *error);
void approaches_free(Approaches *approaches);

/* From the end of the lead-in. Its length is infinite if only a pinch edge leads there. */
static inline const SafePath *approach_to(const Approaches *approaches, int node) {
    return network_path(&approaches->network, node, approaches->network.places.count - 1);
}

/* Appends the whole way from the boat, without the node itself. */
Status approach_trace(const Approaches *approaches, int node, PointList *way, Error *error);
