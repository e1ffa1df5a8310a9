#include "search/unfold.h"

#include <assert.h>

#include "graph/state_map.h"

struct Unfolder {
    const Problem *problem;
    Rule rule;
    Stop stop;
    Policy policy;
    ARRAY(double) cost_m; /* from the beginning of each leg */
    StateMap leg_from;
    EdgeList edges;
};

int tsp_next_edge(TourFinder *finder, State state) {
    int goal = tour_goal(finder, state.blocked, state.node, state.remaining);
    return route_next_edge(tour_finder_routes(finder), state.blocked, state.node, goal);
}

static Status tsp_next_edges(void *context, State state, EdgeList *edges, Error *error) {
    return ARRAY_PUSH(edges, tsp_next_edge(context, state)) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Rule tsp_rule(TourFinder *finder) {
    return (Rule){tsp_next_edges, finder};
}

Status unfolder_create(const Problem *problem, Rule rule, Stop stop, Unfolder **unfolder,
                       Error *error) {
    *unfolder = NEW(Unfolder, 1);
    if (!*unfolder)
        return FAIL_NO_MEMORY(error);
    **unfolder = (Unfolder){.problem = problem, .rule = rule, .stop = stop};
    return PCCTP_OK;
}

size_t unfolder_bytes(const Unfolder *unfolder) {
    return unfolder->policy.legs.capacity * (sizeof(Leg) + sizeof(double)) +
           unfolder->policy.moves.capacity * sizeof(int) + state_map_bytes(&unfolder->leg_from);
}

void unfolder_free(Unfolder *unfolder) {
    if (!unfolder)
        return;
    free(unfolder->policy.legs.items);
    free(unfolder->policy.moves.items);
    free(unfolder->cost_m.items);
    free(unfolder->edges.items);
    state_map_free(&unfolder->leg_from);
    free(unfolder);
}

/* Follows the rule up to its next attempt or the mission's end, and leaves `state` there. */
static Status trace_leg(Unfolder *unfolder, State *state, Leg *leg, double *length_m,
                        Error *error) {
    const Problem *problem = unfolder->problem;
    EdgeList *edges = &unfolder->edges;
    *leg = (Leg){state->node, unfolder->policy.moves.count, 0, POLICY_END, POLICY_END, POLICY_END};
    *length_m = 0;
    edges->count = 0;
    for (; !state_is_final(problem, *state); leg->move_count++) {
        if (leg->move_count == edges->count)
            TRY(unfolder->rule.next_edges(unfolder->rule.context, *state, edges, error));
        int edge = edges->items[leg->move_count];
        assert(edge != NO_EDGE && !(problem->edge_bit[edge] & state->blocked));
        *length_m += problem->graph->edges.items[edge].length_m;
        if (state_is_ambiguous(problem, *state, edge)) {
            leg->attempt = edge;
            break;
        }
        if (!ARRAY_PUSH(&unfolder->policy.moves, edge))
            return FAIL_NO_MEMORY(error);
        *state = state_after_crossing(problem, *state, edge);
    }
    return PCCTP_OK;
}

static Status unfold(Unfolder *unfolder, State state, int *index, Error *error) {
    *index = state_map_find(&unfolder->leg_from, state);
    if (*index != STATE_ABSENT)
        return PCCTP_OK;
    if (stop_requested(unfolder->stop))
        return FAIL(error, PCCTP_STOPPED, "stopped");
    *index = unfolder->policy.legs.count;
    if (*index == 2 * MOST_COURSES)
        return FAIL(error, PCCTP_OVER_LIMIT,
                    "the policy can take more than the limit of %d different courses",
                    MOST_COURSES);
    if (!state_map_put(&unfolder->leg_from, state, *index) ||
        !ARRAY_PUSH(&unfolder->policy.legs, (Leg){0}) || !ARRAY_PUSH(&unfolder->cost_m, 0))
        return FAIL_NO_MEMORY(error);

    const Problem *problem = unfolder->problem;
    Leg leg;
    double cost_m;
    TRY(trace_leg(unfolder, &state, &leg, &cost_m, error));
    if (leg.attempt != POLICY_END) {
        TRY(unfold(unfolder, state_after_crossing(problem, state, leg.attempt), &leg.if_open,
                   error));
        TRY(unfold(unfolder, state_after_blocking(problem, state, leg.attempt), &leg.if_blocked,
                   error));
        cost_m += chances_mean(
            world_chances(problem, state, set_first(problem->edge_bit[leg.attempt])),
            unfolder->cost_m.items[leg.if_open], unfolder->cost_m.items[leg.if_blocked]);
    }
    unfolder->policy.legs.items[*index] = leg;
    unfolder->cost_m.items[*index] = cost_m;
    return PCCTP_OK;
}

Status unfolder_cost(Unfolder *unfolder, State state, double *expected_m, Error *error) {
    int leg;
    TRY(unfold(unfolder, state, &leg, error));
    assert(unfolder->cost_m.items);
    *expected_m = unfolder->cost_m.items[leg];
    return PCCTP_OK;
}

Status unfold_policy(const Problem *problem, Rule rule, Stop stop, Policy **policy, Error *error) {
    *policy = NULL;
    Unfolder *unfolder;
    TRY(unfolder_create(problem, rule, stop, &unfolder, error));
    Status status = unfolder_cost(unfolder, problem_first_state(problem),
                                  &unfolder->policy.expected_cost_m, error);
    if (status == PCCTP_OK) {
        *policy = NEW(Policy, 1);
        status = *policy ? PCCTP_OK : FAIL_NO_MEMORY(error);
    }
    if (status == PCCTP_OK) {
        **policy = unfolder->policy;
        unfolder->policy = (Policy){0};
    }
    unfolder_free(unfolder);
    return status;
}
