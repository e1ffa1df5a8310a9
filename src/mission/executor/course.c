#include "mission/executor/course.h"

/* The leg's moves, and then its attempt. */
static int edge_count(const Leg *leg) {
    return leg->move_count + (leg->attempt != POLICY_END);
}

static int edge_at(const Policy *policy, const Leg *leg, int i) {
    return i < leg->move_count ? policy->moves.items[leg->first_move + i] : leg->attempt;
}

static int waypoint_count(const Graph *graph, const Policy *policy, int leg) {
    const Leg *traced = &policy->legs.items[leg];
    int count = 1;
    for (int i = 0; i < edge_count(traced) && count <= COURSE_MOST_WAYPOINTS; i++) {
        int path_count = graph->edges.items[edge_at(policy, traced, i)].path_count;
        count += path_count > 2 ? path_count - 1 : 1;
    }
    return count;
}

Status course_trace(const Graph *graph, const Policy *policy, int leg, Course *course,
                    Error *error) {
    int needed = waypoint_count(graph, policy, leg);
    if (needed > COURSE_MOST_WAYPOINTS)
        return FAIL(error, PCCTP_OVER_LIMIT, "a leg has more than the limit of %d waypoints",
                    COURSE_MOST_WAYPOINTS);
    if (!ARRAY_RESERVE(&course->waypoints, needed))
        return FAIL_NO_MEMORY(error);
    const Leg *traced = &policy->legs.items[leg];
    Waypoint *waypoints = course->waypoints.items;
    int count = 0, node = traced->from;
    waypoints[count++] = (Waypoint){graph->nodes.items[node].position, POLICY_END, node};
    course->attempt_from = 0;
    for (int i = 0; i < edge_count(traced); i++) {
        int index = edge_at(policy, traced, i);
        const Edge *edge = &graph->edges.items[index];
        for (int j = 1; j < edge->path_count - 1; j++) {
            Point bend = edge->path[edge->u == node ? j : edge->path_count - 1 - j];
            waypoints[count++] = (Waypoint){bend, index, NO_NODE};
        }
        node = edge_other_end(edge, node);
        waypoints[count++] = (Waypoint){graph->nodes.items[node].position, index, node};
        if (i < traced->move_count)
            course->attempt_from = count - 1;
    }
    course->waypoints.count = count;
    return PCCTP_OK;
}
