#include "mission/executor/course.h"

#include <assert.h>

#include "graph/causes.h"

static int waypoints_along(const Edge *edge) {
    return edge->path_count > 2 ? edge->path_count - 1 : 1;
}

static Status reserve_for_leg(const Graph *graph, const Policy *policy, const Leg *leg,
                              Course *course, Error *error) {
    const Edge *edges = graph->edges.items;
    int count = 1 + (leg->attempt == POLICY_END ? 0 : waypoints_along(&edges[leg->attempt]));
    for (int i = 0; i < leg->move_count && count <= COURSE_MOST_WAYPOINTS; i++)
        count += waypoints_along(&edges[policy->moves.items[leg->first_move + i]]);
    if (count > COURSE_MOST_WAYPOINTS)
        return FAIL(error, PCCTP_OVER_LIMIT, "a leg has more than the limit of %d waypoints",
                    COURSE_MOST_WAYPOINTS);
    return ARRAY_RESERVE(&course->waypoints, count) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* Until it meets a new site or an attempt, the fallback chooses by the boat's node alone, as
 * does recovery. So it leaves no node twice, or it would go round for ever. */
static Status reserve_for_fallback(const Graph *graph, Course *course, Error *error) {
    int *most_from = NEW(int, graph->nodes.count), count = 1;
    if (!most_from)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        for (int end = 0; end < 2; end++) {
            int *most = &most_from[end ? edge->v : edge->u];
            *most = waypoints_along(edge) > *most ? waypoints_along(edge) : *most;
        }
    }
    for (int node = 0; node < graph->nodes.count; node++)
        count += most_from[node];
    free(most_from);
    return ARRAY_RESERVE(&course->waypoints, count) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status course_reserve(const Graph *graph, const Policy *policy, Course *course, Error *error) {
    for (int i = 0; i < policy->legs.count; i++)
        TRY(reserve_for_leg(graph, policy, &policy->legs.items[i], course, error));
    return policy_falls_back(policy) || graph_has_causes(graph)
               ? reserve_for_fallback(graph, course, error)
               : PCCTP_OK;
}

static void begin(const Graph *graph, int node, Course *course) {
    course->waypoints.items[0] = (Waypoint){graph->nodes.items[node].position, POLICY_END, node};
    course->waypoints.count = 1;
    course->attempt = POLICY_END;
    course->attempt_from = 0;
    course->leg_goes_on = false;
}

static void extend(const Graph *graph, int index, bool is_attempt, Course *course) {
    const Edge *edge = &graph->edges.items[index];
    Waypoint *waypoints = course->waypoints.items;
    int count = course->waypoints.count, from = waypoints[count - 1].node;
    assert(count + waypoints_along(edge) <= course->waypoints.capacity);
    for (int i = 1; i < edge->path_count - 1; i++) {
        Point bend = edge->path[edge->u == from ? i : edge->path_count - 1 - i];
        waypoints[count++] = (Waypoint){bend, index, NO_NODE};
    }
    int to = edge_other_end(edge, from);
    waypoints[count++] = (Waypoint){graph->nodes.items[to].position, index, to};
    course->waypoints.count = count;
    if (is_attempt)
        course->attempt = index;
    else
        course->attempt_from = count - 1;
}

Status course_trace(const Graph *graph, const Policy *policy, int leg, Course *course,
                    Error *error) {
    const Leg *traced = &policy->legs.items[leg];
    TRY(reserve_for_leg(graph, policy, traced, course, error));
    begin(graph, traced->from, course);
    for (int i = 0; i < traced->move_count; i++)
        extend(graph, policy->moves.items[traced->first_move + i], false, course);
    if (traced->attempt != POLICY_END)
        extend(graph, traced->attempt, true, course);
    return PCCTP_OK;
}

void course_advance(Navigator *navigator, Course *course) {
    const Problem *problem = &navigator->problem;
    const State *state = navigator_seen(navigator);
    int sites_left = targets_count(state->remaining);
    begin(problem->graph, state->node, course);
    for (int edge; !course->leg_goes_on && (edge = navigator_next_edge(navigator)) != NO_EDGE;) {
        extend(problem->graph, edge, state_is_ambiguous(problem, state, edge), course);
        if (course->attempt != POLICY_END)
            return;
        navigator_move(navigator, edge, false);
        course->leg_goes_on = navigator->bookmark.leg == POLICY_FALLBACK &&
                              targets_count(state->remaining) < sites_left;
    }
}
