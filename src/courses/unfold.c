#include "courses/unfold.h"

#include <assert.h>

#include "graph/world_model.h"

/* Each level keeps a state on the stack. No exact search goes as deep. */
enum { DEEPEST_LEG = 256 };

struct Unfolder {
    const Problem *problem;
    Rule rule;
    TourFinder *fallback;
    Budget budget;
    double least_chance;
    Policy policy;
    ARRAY(double) cost_m; /* from the beginning of each leg; NaN if it may fall back */
    KeyMap leg_from;
    EdgeList edges;
};

typedef struct {
    State state;
    Bookmark bookmark;
    double chance;
    int depth;
    bool main; /* every attempt so far had its likelier outcome */
} Branch;

Status unfolder_create(Rule rule, TourFinder *fallback, Budget budget, Unfolder **unfolder,
                       Error *error) {
    *unfolder = NEW(Unfolder, 1);
    if (!*unfolder)
        return FAIL_NO_MEMORY(error);
    **unfolder = (Unfolder){tour_finder_problem(fallback), rule, fallback, .budget = budget};
    return PCCTP_OK;
}

static size_t unfolder_bytes(const Unfolder *unfolder) {
    return unfolder->policy.legs.capacity * (sizeof(Leg) + sizeof(double)) +
           unfolder->policy.moves.capacity * sizeof(int) + key_map_bytes(&unfolder->leg_from);
}

void unfolder_free(Unfolder *unfolder) {
    if (!unfolder)
        return;
    free(unfolder->policy.legs.items);
    free(unfolder->policy.moves.items);
    free(unfolder->cost_m.items);
    free(unfolder->edges.items);
    key_map_free(&unfolder->leg_from);
    free(unfolder);
}

static Status ask_rule(Unfolder *unfolder, Branch *branch, Error *error) {
    EdgeList *edges = &unfolder->edges;
    int before = edges->count;
    Rule rule = unfolder->rule;
    if (rule.next_edges)
        TRY(rule.next_edges(rule.context, &branch->state, &branch->bookmark, edges, error));
    if (edges->count > before)
        return PCCTP_OK;
    int edge = tour_next_edge(unfolder->fallback, &branch->state, &branch->bookmark.itinerary);
    return ARRAY_PUSH(edges, edge) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* Follows the rule up to its next attempt or the mission's end, and leaves the branch there. */
static Status trace_leg(Unfolder *unfolder, Branch *branch, Leg *leg, double *length_m,
                        Error *error) {
    const Problem *problem = unfolder->problem;
    State *state = &branch->state;
    EdgeList *edges = &unfolder->edges;
    *leg = (Leg){state->node, unfolder->policy.moves.count, 0, POLICY_END, POLICY_END, POLICY_END};
    *length_m = 0;
    edges->count = 0;
    for (; !state_is_final(problem, state); leg->move_count++) {
        if (leg->move_count == edges->count)
            TRY(ask_rule(unfolder, branch, error));
        int edge = edges->items[leg->move_count];
        assert(edge != NO_EDGE && !state_knows_blocked(problem, state, edge));
        *length_m += problem->graph->edges.items[edge].length_m;
        if (state_is_ambiguous(problem, state, edge)) {
            leg->attempt = edge;
            break;
        }
        if (!ARRAY_PUSH(&unfolder->policy.moves, edge))
            return FAIL_NO_MEMORY(error);
        state_cross(problem, state, edge);
    }
    problem_spend(problem, 250 + 20 * leg->move_count);
    return PCCTP_OK;
}

static Status add_leg(Unfolder *unfolder, Key key, bool needed, int *index, Error *error) {
    *index = unfolder->policy.legs.count;
    if (stop_requested(unfolder->budget.stop))
        return FAIL(error, PCCTP_STOPPED, "stopped");
    needed |= *index == 0;
    if (*index == 2 * MOST_COURSES ||
        (!needed && budget_is_spent(&unfolder->budget, unfolder_bytes(unfolder))))
        return FAIL(error, PCCTP_OVER_LIMIT, "the policy has too many legs for its limits");
    if (!key_map_put(&unfolder->leg_from, key, *index) ||
        !ARRAY_PUSH(&unfolder->policy.legs, (Leg){0}) || !ARRAY_PUSH(&unfolder->cost_m, 0))
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

static double cost_from_m(const Unfolder *unfolder, int leg) {
    assert(unfolder->cost_m.items);
    return leg == POLICY_FALLBACK ? NAN : unfolder->cost_m.items[leg];
}

static Status unfold(Unfolder *unfolder, Branch *branch, int *index, Error *error) {
    const Problem *problem = unfolder->problem;
    Key key = state_key(problem, &branch->state);
    *index = key_map_find(&unfolder->leg_from, key);
    if (*index != KEY_ABSENT)
        return PCCTP_OK;
    *index = POLICY_FALLBACK;
    if ((!branch->main && branch->chance < unfolder->least_chance) || branch->depth == DEEPEST_LEG)
        return PCCTP_OK;
    TRY(add_leg(unfolder, key, branch->main, index, error));
    Leg leg;
    double cost_m;
    TRY(trace_leg(unfolder, branch, &leg, &cost_m, error));
    if (leg.attempt != POLICY_END) {
        Chances chances =
            world_chances(problem, &branch->state.known, problem->stochastic_of[leg.attempt]);
        for (int blocked = 0; blocked < 2; blocked++) {
            Branch next;
            state_copy(problem, &next.state, &branch->state);
            state_attempt(problem, &next.state, leg.attempt, blocked);
            next.bookmark = branch->bookmark;
            next.chance = branch->chance * (blocked ? chances.blocked : chances.open);
            next.main = branch->main && blocked == (chances.blocked > chances.open);
            next.depth = branch->depth + 1;
            TRY(unfold(unfolder, &next, blocked ? &leg.if_blocked : &leg.if_open, error));
        }
        cost_m += chances_mean(chances, cost_from_m(unfolder, leg.if_open),
                               cost_from_m(unfolder, leg.if_blocked));
    }
    unfolder->policy.legs.items[*index] = leg;
    unfolder->cost_m.items[*index] = cost_m;
    return PCCTP_OK;
}

Status unfolder_cost(Unfolder *unfolder, const State *state, double *expected_m, Error *error) {
    Branch branch = {.state = *state, .chance = 1, .main = unfolder->least_chance > 0};
    int leg;
    TRY(unfold(unfolder, &branch, &leg, error));
    *expected_m = cost_from_m(unfolder, leg);
    return PCCTP_OK;
}

static bool describe_fallback(TourFinder *tours, Policy *policy) {
    TourStyle style = tour_finder_style(tours);
    policy->fallback = (Fallback){.caution = style.caution, .exact_tours = style.exact};
    if (style.exact || !policy_falls_back(policy))
        return true;
    const TargetOrder *order = tour_first_order(tours);
    for (int i = 0; i < order->count; i++)
        if (!ARRAY_PUSH(&policy->fallback.order,
                        tour_finder_problem(tours)->targets[order->targets[i]]))
            return false;
    return true;
}

static Status unfold_above(Rule rule, TourFinder *fallback, double least_chance, Budget budget,
                           Policy **policy, Error *error) {
    *policy = NULL;
    Unfolder *unfolder;
    TRY(unfolder_create(rule, fallback, budget, &unfolder, error));
    unfolder->least_chance = least_chance;
    State first;
    problem_first_state(unfolder->problem, &first);
    Status status = unfolder_cost(unfolder, &first, &unfolder->policy.expected_cost_m, error);
    if (status == PCCTP_OK && (*policy = NEW(Policy, 1))) {
        **policy = unfolder->policy;
        unfolder->policy = (Policy){0};
    }
    unfolder_free(unfolder);
    if (status != PCCTP_OK || (*policy && describe_fallback(fallback, *policy)))
        return status;
    policy_free(*policy);
    *policy = NULL;
    return FAIL_NO_MEMORY(error);
}

Status unfold_all(Rule rule, TourFinder *fallback, Budget budget, Policy **policy, Error *error) {
    return unfold_above(rule, fallback, 0, budget, policy, error);
}

Status unfold_likely(Rule rule, TourFinder *fallback, double least_chance, Budget budget,
                     Policy **policy, Error *error) {
    TRY(unfold_above(rule, fallback, INFINITY, budget, policy, error));
    for (int pass = 0; policy_falls_back(*policy); pass++) {
        double chance = fmax(ldexp(1, -2 - 2 * pass), least_chance);
        Policy *deeper;
        Status status = unfold_above(rule, fallback, chance, budget, &deeper, error);
        if (status == PCCTP_OVER_LIMIT || status == PCCTP_NO_MEMORY)
            break;
        policy_free(*policy);
        *policy = deeper;
        if (status != PCCTP_OK || chance == least_chance)
            return status;
    }
    return PCCTP_OK;
}

Status unfold_fallback(TourFinder *fallback, Budget budget, Policy **policy, Error *error) {
    static const double least_chance_shown = 1e-3;
    return unfold_likely(FALLBACK_ALONE, fallback, least_chance_shown, budget, policy, error);
}
