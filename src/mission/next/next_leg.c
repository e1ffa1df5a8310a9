#include "mission/next/next_leg.h"

#include <string.h>

#include "mission/next/retrace.h"

static Status stand_at_node(const Plan *plan, const Sightings *sightings, NextLeg *next,
                            Error *error) {
    int node = next->joining.node;
    if (node != NO_NODE) {
        next->on_course = plan_retrace(plan, node, sightings, &next->assumed_open);
        if (next->on_course)
            return PCCTP_OK;
        TRY(navigator_place(plan->navigator, node, sightings, error));
        if (isfinite(navigator_tour_m(plan->navigator)))
            return PCCTP_OK;
    }
    return FAIL(error, PCCTP_BAD_INPUT,
                "no edge of the plan leads home from there, but for those given as blocked; leave "
                "out the one that you would try again");
}

static void note_beliefs(const Plan *plan, const Sightings *sightings, NextLeg *next) {
    const Problem *problem = plan_problem(plan);
    const State *state = navigator_believed(plan->navigator);
    next->surprised = navigator_is_surprised(plan->navigator);
    for (int target = 0; target < problem->target_count; target++)
        if (!targets_has(state->remaining, target) && !targets_has(sightings->visited, target) &&
            problem->targets[target] != state->node)
            bits_add(next->given_up.words, target);
}

/* Drives the navigator up to its next attempt, and makes that the only leg of `policy`. */
static Status take_leg(const Plan *plan, Policy *policy, NextLeg *next, Error *error) {
    const Problem *problem = plan_problem(plan);
    Navigator *navigator = plan->navigator;
    const State *state = navigator_believed(navigator);
    Leg leg = {.from = state->node};
    while ((leg.attempt = navigator_next_edge(navigator)) != NO_EDGE &&
           !state_is_ambiguous(problem, state, leg.attempt)) {
        if (!ARRAY_PUSH(&policy->moves, leg.attempt))
            return FAIL_NO_MEMORY(error);
        leg.move_count++;
        navigator_move(navigator, leg.attempt, false);
    }
    next->plan_leg = navigator->bookmark.leg;
    next->p_blocked =
        leg.attempt == NO_EDGE || next->surprised
            ? NAN
            : world_chances(problem, &state->known, problem->stochastic_of[leg.attempt]).blocked;
    return ARRAY_PUSH(&policy->legs, leg) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status prepend_way(const PointList *way, Course *course, Error *error) {
    if (!ARRAY_RESERVE(&course->waypoints, course->waypoints.count + way->count))
        return FAIL_NO_MEMORY(error);
    Waypoint *waypoints = course->waypoints.items;
    memmove(waypoints + way->count, waypoints, sizeof *waypoints * (size_t)course->waypoints.count);
    for (int i = 0; i < way->count; i++)
        waypoints[i] = (Waypoint){way->items[i], NO_EDGE, NO_NODE};
    course->waypoints.count += way->count;
    course->attempt_from += way->count;
    return PCCTP_OK;
}

Status next_leg_find(const Mission *mission, int node, Point position, const Sightings *sightings,
                     NextLeg *next, Error *error) {
    const Plan *plan = mission->plan;
    *next = (NextLeg){.joining = {node, .turns_back_on = NO_EDGE}};
    if (node == NO_NODE)
        TRY(joining_find(mission, position, sightings, &next->joining, error));
    TRY(stand_at_node(plan, sightings, next, error));
    note_beliefs(plan, sightings, next);
    Policy one_leg = {0};
    Status status = take_leg(plan, &one_leg, next, error);
    if (status == PCCTP_OK)
        status = course_trace(plan->graph, &one_leg, 0, &next->course, error);
    free(one_leg.legs.items);
    free(one_leg.moves.items);
    TRY(status);
    TRY(prepend_way(&next->joining.way, &next->course, error));
    const Waypoint *waypoints = next->course.waypoints.items;
    for (int i = 1; i < next->course.waypoints.count; i++)
        next->length_m += point_distance(waypoints[i - 1].position, waypoints[i].position);
    return PCCTP_OK;
}

void next_leg_free(NextLeg *next) {
    free(next->joining.way.items);
    free(next->course.waypoints.items);
}
