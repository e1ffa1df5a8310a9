/* One leg of a policy as a line of waypoints. */
#pragma once

#include <stdint.h>

#include "graph/policy.h"

enum { NO_NODE = -1, COURSE_MOST_WAYPOINTS = 1000000 };

typedef struct {
    Point position;
    int edge; /* the one that leads here; POLICY_END for the first waypoint */
    int node; /* or NO_NODE, inside an edge */
} Waypoint;

/* All zeros is empty; release it with free(course.waypoints.items). */
typedef struct {
    ARRAY(Waypoint) waypoints;
    int attempt_from; /* the waypoint where the attempt begins; the last one if there is none */
} Course;

static inline uint64_t policy_target_bit(const Graph *graph, int node) {
    for (int i = 0; i < graph->targets.count; i++)
        if (graph->targets.items[i] == node)
            return UINT64_C(1) << i;
    return 0;
}

/* Replaces the course. It allocates only if the course must grow. An edge without a path is
 * a straight line. */
Status course_trace(const Graph *graph, const Policy *policy, int leg, Course *course,
                    Error *error);
