/* Floods from many sources at once, one in each lane of a vector, by Bellman and Ford's method. It
 * pays where the sources lie close together and the floods are small. There is no shore penalty. */
#pragma once

#include "roadmap/flood.h"

enum { FLOOD_LANES = 32, LANE_MOST_LIMIT = INT16_MAX - 2 * STEP_DIAGONAL };

typedef struct {
    int16_t lane[FLOOD_LANES];
} Lanes;

/* The cells that a flood may use are numbered from 1, and called nodes. */
typedef struct {
    CellList cells; /* by node */
    int *of_cell;   /* 0 for any other cell */
} Nodes;

typedef struct {
    int (*neighbours)[DIRECTIONS]; /* by node; 0 where the rules forbid the step */
    Lanes *costs;                  /* by node */
    Lanes unreached;               /* one more than the limit */
    SimdLevel simd;
} LaneFlood;

/* Some nodes of a longer list. */
typedef struct {
    const int *items;
    int count;
} NodeSpan;

/* Steps must be legal both ways or neither. False without memory; free it whatever the result. */
bool lane_flood_init(LaneFlood *flood, const Flood *plain, const FloodRules *rules,
                     const Nodes *nodes);
void lane_flood_free(LaneFlood *flood);

/* Goes through the nodes `through` alone, until the costs are final or after `most_passes`. */
void lane_flood_from(LaneFlood *flood, NodeSpan sources, NodeSpan through, int most_passes);

/* Leaves every node unreached again. */
void lane_flood_forget(LaneFlood *flood, NodeSpan sources, NodeSpan through);

SIMD_INLINE int16_t least_of(int16_t a, int16_t b) {
    return a < b ? a : b;
}

/* The costs of reaching a node, whether or not the floods went through it. */
SIMD_INLINE Lanes lane_flood_costs(const LaneFlood *flood, int node) {
    const Lanes *costs = flood->costs;
    const int *from = flood->neighbours[node];
    Lanes best;
    for (int i = 0; i < FLOOD_LANES; i++) {
        int16_t straight = least_of(least_of(costs[from[0]].lane[i], costs[from[2]].lane[i]),
                                    least_of(costs[from[3]].lane[i], costs[from[1]].lane[i]));
        int16_t diagonal = least_of(least_of(costs[from[4]].lane[i], costs[from[5]].lane[i]),
                                    least_of(costs[from[6]].lane[i], costs[from[7]].lane[i]));
        best.lane[i] = least_of(least_of(costs[node].lane[i], (int16_t)(diagonal + STEP_DIAGONAL)),
                                (int16_t)(straight + STEP_STRAIGHT));
    }
    return best;
}
