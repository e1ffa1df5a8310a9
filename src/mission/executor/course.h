/* A leg of a policy, or a part of one, as a line of waypoints. */
#pragma once

#include "mission/executor/navigator.h"

enum { NO_NODE = -1, COURSE_MOST_WAYPOINTS = 1000000 };

typedef struct {
    Point position;
    int edge; /* the one that leads here; POLICY_END for the first waypoint */
    int node; /* or NO_NODE, inside an edge */
} Waypoint;

/* All zeros is empty; release it with free(course.waypoints.items). An edge without a path is a
 * straight line. */
typedef struct {
    ARRAY(Waypoint) waypoints;
    int attempt;      /* the edge that it ends by trying, or POLICY_END */
    int attempt_from; /* the waypoint where the attempt begins; the last one if there is none */
    bool leg_goes_on; /* it ends at a site, short of an attempt and of home */
} Course;

/* Replaces the course by one of the policy's legs. */
Status course_trace(const Graph *graph, const Policy *policy, int leg, Course *course,
                    Error *error);

/* Makes room for every course that course_advance can give. */
Status course_reserve(const Graph *graph, const Policy *policy, Course *course, Error *error);

/* Replaces the course by the navigator's next, and moves the navigator to where its attempt begins,
 * or else to its end. That is a whole leg of the policy, but the fallback's courses also end at
 * each new site, which bounds their length, and an edge that was only inferred open is an attempt.
 * It allocates nothing. */
void course_advance(Navigator *navigator, Course *course);
