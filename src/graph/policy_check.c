#include "graph/policy_check.h"

#include "graph/state_map.h"
#include "graph/world_model.h"

/* What holds of a leg, over all the ways of getting there. */
typedef struct {
    bool reached;
    EdgeSet open;      /* known so on every way */
    EdgeSet attempted; /* on some way */
    double chance;
    TargetSet passed; /* by the leg itself */
} Arrival;

typedef struct {
    const Graph *graph;
    const Policy *policy;
    Problem problem;
    Arrival *arrivals;
    StateMap followed; /* a state's `node` here is a leg */
    double expected_cost_m;
} Checker;

double leg_length_m(const Graph *graph, const Policy *policy, const Leg *leg) {
    double length_m = leg->attempt == POLICY_END ? 0 : graph->edges.items[leg->attempt].length_m;
    for (int i = 0; i < leg->move_count; i++)
        length_m += graph->edges.items[policy->moves.items[leg->first_move + i]].length_m;
    return length_m;
}

uint64_t policy_target_bit(const Graph *graph, int node) {
    for (int i = 0; i < graph->targets.count; i++)
        if (graph->targets.items[i] == node)
            return UINT64_C(1) << i;
    return 0;
}

static Status sort_legs(const Policy *policy, int *ways_in, int *order, Error *error) {
    const Leg *legs = policy->legs.items;
    int count = policy->legs.count;
    for (int i = 0; i < count; i++) {
        for (int blocked = 0; blocked < 2 && legs[i].attempt != POLICY_END; blocked++) {
            int next = blocked ? legs[i].if_blocked : legs[i].if_open;
            if (next < 1 || next >= count)
                return FAIL(error, PCCTP_BAD_INPUT, "legs[%d]: a branch cannot lead to leg %d", i,
                            next);
            ways_in[next]++;
        }
    }
    for (int i = 1; i < count; i++)
        if (ways_in[i] == 0)
            return FAIL(error, PCCTP_BAD_INPUT, "legs[%d]: no branch leads to it", i);
    int sorted = 1;
    order[0] = 0;
    for (int i = 0; i < sorted; i++) {
        const Leg *leg = &legs[order[i]];
        if (leg->attempt != POLICY_END && --ways_in[leg->if_open] == 0)
            order[sorted++] = leg->if_open;
        if (leg->attempt != POLICY_END && --ways_in[leg->if_blocked] == 0)
            order[sorted++] = leg->if_blocked;
    }
    return sorted == count ? PCCTP_OK : FAIL(error, PCCTP_BAD_INPUT, "the legs form a cycle");
}

Status policy_order(const Policy *policy, int **order, Error *error) {
    *order = NULL;
    if (policy->legs.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "the policy has no legs");
    int *ways_in = NEW(int, policy->legs.count);
    *order = NEW(int, policy->legs.count);
    Status status =
        ways_in && *order ? sort_legs(policy, ways_in, *order, error) : FAIL_NO_MEMORY(error);
    free(ways_in);
    if (status != PCCTP_OK) {
        free(*order);
        *order = NULL;
    }
    return status;
}

static Status arrive(Checker *checker, int leg, int node, Arrival way, Error *error) {
    int from = checker->policy->legs.items[leg].from;
    if (from != node)
        return FAIL(error, PCCTP_BAD_INPUT, "leg %d begins at node %d, but the boat is at node %d",
                    leg, from, node);
    Arrival *all = &checker->arrivals[leg];
    all->open = all->reached ? all->open & way.open : way.open;
    all->attempted |= way.attempted;
    all->chance += way.chance;
    all->passed = checker->problem.target_at[node];
    all->reached = true;
    return PCCTP_OK;
}

static Status check_edge_leaves(const Graph *graph, int edge, int node, Error *error) {
    if (edge < 0 || edge >= graph->edges.count)
        return FAIL(error, PCCTP_BAD_INPUT, "there is no edge %d", edge);
    if (graph->edges.items[edge].u != node && graph->edges.items[edge].v != node)
        return FAIL(error, PCCTP_BAD_INPUT, "edge %d does not leave node %d", edge, node);
    return PCCTP_OK;
}

static Status check_attempt(Checker *checker, const Leg *leg, int node, Arrival here,
                            Error *error) {
    TRY(check_edge_leaves(checker->graph, leg->attempt, node, error));
    const Edge *edge = &checker->graph->edges.items[leg->attempt];
    EdgeSet tried = checker->problem.edge_bit[leg->attempt];
    if (!(tried & ~here.attempted))
        return FAIL(error, PCCTP_BAD_INPUT, "it attempts edge %d, whose state is known",
                    leg->attempt);
    here.attempted |= tried;
    Arrival open = here, blocked = here;
    open.open |= tried;
    Chances chances =
        world_chances(&checker->problem, (State){.open = here.open}, set_first(tried));
    open.chance *= chances.open;
    blocked.chance *= chances.blocked;
    TRY(arrive(checker, leg->if_open, edge_other_end(edge, node), open, error));
    return arrive(checker, leg->if_blocked, node, blocked, error);
}

static Status check_leg(Checker *checker, int index, Error *error) {
    const Graph *graph = checker->graph;
    const Leg *leg = &checker->policy->legs.items[index];
    Arrival here = checker->arrivals[index];
    int node = leg->from;
    for (int i = 0; i < leg->move_count; i++) {
        int move = checker->policy->moves.items[leg->first_move + i];
        TRY(check_edge_leaves(graph, move, node, error));
        if (graph->edges.items[move].p_blocked > 0 &&
            !(checker->problem.edge_bit[move] & here.open))
            return FAIL(error, PCCTP_BAD_INPUT, "it drives edge %d, which may be blocked", move);
        node = edge_other_end(&graph->edges.items[move], node);
        checker->arrivals[index].passed |= checker->problem.target_at[node];
    }
    if (leg->attempt != POLICY_END)
        TRY(check_attempt(checker, leg, node, here, error));
    else if (node != graph->start)
        return FAIL(error, PCCTP_BAD_INPUT, "it ends the mission away from the start");
    checker->expected_cost_m += here.chance * leg_length_m(graph, checker->policy, leg);
    return PCCTP_OK;
}

/* Follows legal legs until no target is left. Whether one may be given up depends on the way taken,
 * but only on which crossings it found blocked, so most ways meet one that was followed before. */
static Status check_targets(Checker *checker, State state, Error *error) {
    const Problem *problem = &checker->problem;
    state.remaining &= ~checker->arrivals[state.node].passed;
    if (!state.remaining || state_map_find(&checker->followed, state) != STATE_ABSENT)
        return PCCTP_OK;
    if (checker->followed.count == MOST_COURSES)
        return FAIL(error, PCCTP_OVER_LIMIT, "the policy has more than the limit of %d courses",
                    MOST_COURSES);
    if (!state_map_put(&checker->followed, state, 0))
        return FAIL_NO_MEMORY(error);
    const Leg *leg = &checker->policy->legs.items[state.node];
    if (leg->attempt == POLICY_END)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "legs[%d]: it ends the mission while '%s' may be reachable", state.node,
                    graph_node_label(checker->graph, problem->targets[set_first(state.remaining)]));
    State open = state, blocked = state_after_blocking(problem, state, leg->attempt);
    open.node = leg->if_open;
    blocked.node = leg->if_blocked;
    blocked.blocked &= problem->crossings;
    TRY(check_targets(checker, open, error));
    return check_targets(checker, blocked, error);
}

static Status check_legs(Checker *checker, const int *order, Error *error) {
    const Policy *policy = checker->policy;
    TRY(problem_init(&checker->problem, checker->graph, error));
    Arrival launch = {.chance = 1};
    TRY(arrive(checker, 0, checker->graph->start, launch, error));
    for (int i = 0; i < policy->legs.count; i++) {
        Status status = check_leg(checker, order[i], error);
        if (status != PCCTP_OK) {
            error_prefix(error, "legs[%d]", order[i]);
            return status;
        }
    }
    TRY(check_targets(checker, (State){.remaining = problem_reachable(&checker->problem, 0)},
                      error));
    double cost_m = checker->expected_cost_m, rounding_m = 1e-6 * (1 + cost_m);
    if (!(fabs(policy->expected_cost_m - cost_m) <= rounding_m))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the expected cost is given as %.9g, but the legs come to %.9g",
                    policy->expected_cost_m, cost_m);
    double least_m = policy->optimal ? cost_m - rounding_m : 0;
    if (!(policy->lower_bound_m >= least_m && policy->lower_bound_m <= cost_m + rounding_m))
        return FAIL(error, PCCTP_BAD_INPUT, "a lower bound of %.9g does not fit %s cost of %.9g",
                    policy->lower_bound_m, policy->optimal ? "an optimal" : "a", cost_m);
    return PCCTP_OK;
}

Status policy_check(const Graph *graph, const Policy *policy, Error *error) {
    int *order;
    TRY(policy_order(policy, &order, error));
    Checker checker = {graph, policy, .arrivals = NEW(Arrival, policy->legs.count)};
    Status status = checker.arrivals ? check_legs(&checker, order, error) : FAIL_NO_MEMORY(error);
    problem_free(&checker.problem);
    state_map_free(&checker.followed);
    free(checker.arrivals);
    free(order);
    return status;
}
