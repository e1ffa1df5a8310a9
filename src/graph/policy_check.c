#include "graph/policy_check.h"

#include "graph/world_model.h"

static const size_t most_bytes = (size_t)256 << 20;

/* What holds of a leg, over all the ways of getting there. */
typedef struct {
    bool reached;
    double chance;
} Arrival;

typedef struct {
    const Graph *graph;
    const Policy *policy;
    Problem problem;
    Arrival *arrivals;
    /* For each leg, two sets of the edges that some leg attempts: those known open on every way
     * there, and those attempted on some way. */
    int *bit_of, words; /* by edge: one more than its bit, or 0 */
    uint64_t *sets;
    KeyMap followed; /* a state's `node` here is a leg */
    State state;
    double expected_cost_m;
    Arena arena;
} Checker;

double leg_length_m(const Graph *graph, const Policy *policy, const Leg *leg) {
    double length_m = leg->attempt == POLICY_END ? 0 : graph->edges.items[leg->attempt].length_m;
    for (int i = 0; i < leg->move_count; i++)
        length_m += graph->edges.items[policy->moves.items[leg->first_move + i]].length_m;
    return length_m;
}

static Status sort_legs(const Policy *policy, int *ways_in, int *order, Error *error) {
    const Leg *legs = policy->legs.items;
    int count = policy->legs.count;
    for (int i = 0; i < count; i++) {
        for (int blocked = 0; blocked < 2 && legs[i].attempt != POLICY_END; blocked++) {
            int next = blocked ? legs[i].if_blocked : legs[i].if_open;
            if (next == POLICY_FALLBACK)
                continue;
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
        if (leg->attempt != POLICY_END && leg->if_open >= 0 && --ways_in[leg->if_open] == 0)
            order[sorted++] = leg->if_open;
        if (leg->attempt != POLICY_END && leg->if_blocked >= 0 && --ways_in[leg->if_blocked] == 0)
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

static uint64_t *open_at(const Checker *checker, int leg) {
    return &checker->sets[2 * (size_t)leg * checker->words];
}

static uint64_t *attempted_at(const Checker *checker, int leg) {
    return open_at(checker, leg) + checker->words;
}

static Status check_beginning(const Checker *checker, int leg, int node, Error *error) {
    int from = checker->policy->legs.items[leg].from;
    if (from != node)
        return FAIL(error, PCCTP_BAD_INPUT, "leg %d begins at node %d, but the boat is at node %d",
                    leg, from, node);
    return PCCTP_OK;
}

/* Takes one branch of a leg's attempt, which leaves the boat at `node`. */
static Status arrive(Checker *checker, int from, bool blocked, int node, Error *error) {
    const Leg *leg = &checker->policy->legs.items[from];
    int to = blocked ? leg->if_blocked : leg->if_open, tried = checker->bit_of[leg->attempt] - 1;
    if (to == POLICY_FALLBACK)
        return PCCTP_OK;
    TRY(check_beginning(checker, to, node, error));
    Arrival *all = &checker->arrivals[to];
    uint64_t *open = open_at(checker, to);
    for (int word = 0; word < checker->words; word++) {
        uint64_t newly = word == tried / 64 ? (uint64_t)1 << tried % 64 : 0;
        uint64_t this_way = open_at(checker, from)[word] | (blocked ? 0 : newly);
        open[word] = all->reached ? open[word] & this_way : this_way;
        attempted_at(checker, to)[word] |= attempted_at(checker, from)[word] | newly;
    }
    Chances chances = world_first_chances(&checker->graph->edges.items[leg->attempt]);
    all->chance += checker->arrivals[from].chance * (blocked ? chances.blocked : chances.open);
    all->reached = true;
    return PCCTP_OK;
}

Status policy_check_edge_leaves(const Graph *graph, int edge, int node, Error *error) {
    if (edge < 0 || edge >= graph->edges.count)
        return FAIL(error, PCCTP_BAD_INPUT, "there is no edge %d", edge);
    if (graph->edges.items[edge].u != node && graph->edges.items[edge].v != node)
        return FAIL(error, PCCTP_BAD_INPUT, "edge %d does not leave node %d", edge, node);
    return PCCTP_OK;
}

static Status check_attempt(Checker *checker, int index, int node, Error *error) {
    int attempt = checker->policy->legs.items[index].attempt;
    TRY(policy_check_edge_leaves(checker->graph, attempt, node, error));
    if (!checker->bit_of[attempt] ||
        bits_has(attempted_at(checker, index), checker->bit_of[attempt] - 1))
        return FAIL(error, PCCTP_BAD_INPUT, "it attempts edge %d, whose state is known", attempt);
    TRY(arrive(checker, index, false, edge_other_end(&checker->graph->edges.items[attempt], node),
               error));
    return arrive(checker, index, true, node, error);
}

static Status check_leg(Checker *checker, int index, Error *error) {
    const Graph *graph = checker->graph;
    const Leg *leg = &checker->policy->legs.items[index];
    int node = leg->from;
    for (int i = 0; i < leg->move_count; i++) {
        int move = checker->policy->moves.items[leg->first_move + i];
        TRY(policy_check_edge_leaves(graph, move, node, error));
        if (graph->edges.items[move].p_blocked > 0 &&
            !(checker->bit_of[move] &&
              bits_has(open_at(checker, index), checker->bit_of[move] - 1)))
            return FAIL(error, PCCTP_BAD_INPUT, "it drives edge %d, which may be blocked", move);
        node = edge_other_end(&graph->edges.items[move], node);
    }
    if (leg->attempt != POLICY_END)
        TRY(check_attempt(checker, index, node, error));
    else if (node != graph->start)
        return FAIL(error, PCCTP_BAD_INPUT, "it ends the mission away from the start");
    checker->expected_cost_m +=
        checker->arrivals[index].chance * leg_length_m(graph, checker->policy, leg);
    return PCCTP_OK;
}

static TargetSet left_after(const Checker *checker, const Leg *leg, TargetSet remaining) {
    for (int i = 0, node = leg->from;; i++) {
        if (checker->problem.target_at[node] != NO_TARGET)
            bits_remove(remaining.words, checker->problem.target_at[node]);
        if (i == leg->move_count)
            return remaining;
        node = edge_other_end(
            &checker->graph->edges.items[checker->policy->moves.items[leg->first_move + i]], node);
    }
}

/* Follows legal legs until no target is left. Whether one may be given up depends on the way taken,
 * but only on which crossings it found blocked, so most ways meet one that was followed before. */
static Status check_targets(Checker *checker, int index, TargetSet remaining, Error *error) {
    if (index == POLICY_FALLBACK)
        return PCCTP_OK;
    const Problem *problem = &checker->problem;
    const Leg *leg = &checker->policy->legs.items[index];
    State *state = &checker->state;
    state->node = index;
    state->remaining = remaining = left_after(checker, leg, remaining);
    Key key = state_key(problem, state);
    if (!targets_any(remaining) || key_map_find(&checker->followed, key) != KEY_ABSENT)
        return PCCTP_OK;
    if (checker->followed.count == MOST_COURSES)
        return FAIL(error, PCCTP_OVER_LIMIT, "the policy has more than the limit of %d courses",
                    MOST_COURSES);
    if (!key_map_put(&checker->followed, key, 0))
        return FAIL_NO_MEMORY(error);
    if (leg->attempt == POLICY_END)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "legs[%d]: it ends the mission while '%s' may be reachable", index,
                    graph_node_label(checker->graph, problem->targets[targets_next(remaining, 0)]));
    TRY(check_targets(checker, leg->if_open, remaining, error));
    int tried = problem->stochastic_of[leg->attempt];
    if (problem->stochastic[tried].basins[0] != problem->stochastic[tried].basins[1]) {
        bits_add(state->known.blocked.words, tried);
        remaining = targets_in_both(remaining, problem_reachable(problem, &state->known.blocked));
    }
    TRY(check_targets(checker, leg->if_blocked, remaining, error));
    bits_remove(state->known.blocked.words, tried);
    return PCCTP_OK;
}

static Status check_fallback(const Checker *checker, Error *error) {
    const Fallback *fallback = &checker->policy->fallback;
    const Problem *problem = &checker->problem;
    if (!(fallback->caution >= 0 && fallback->caution <= FALLBACK_MOST_CAUTION))
        return FAIL(error, PCCTP_BAD_INPUT, "fallback: the caution is %g, but must be from 0 to %d",
                    fallback->caution, FALLBACK_MOST_CAUTION);
    if (fallback->exact_tours && problem->target_count > MOST_TARGETS_FOR_EXACT_TOURS)
        return FAIL(error, PCCTP_BAD_INPUT, "fallback: exact tours take at most %d targets, not %d",
                    MOST_TARGETS_FOR_EXACT_TOURS, problem->target_count);
    TargetSet listed = {0};
    for (int i = 0; i < fallback->order.count; i++) {
        int node = fallback->order.items[i];
        int target = node < checker->graph->nodes.count ? problem->target_at[node] : NO_TARGET;
        if (target == NO_TARGET || targets_has(listed, target))
            return FAIL(error, PCCTP_BAD_INPUT, "fallback: node %d of the order is %s", node,
                        target == NO_TARGET ? "not a target" : "there twice");
        bits_add(listed.words, target);
    }
    return PCCTP_OK;
}

static Status check_costs(const Checker *checker, Error *error) {
    const Policy *policy = checker->policy;
    bool whole = !policy_falls_back(policy);
    double legs_m = checker->expected_cost_m, cost_m = whole ? legs_m : policy->expected_cost_m;
    double slack_m = 1e-6 * (1 + cost_m);
    if (!(policy->standard_error_m >= 0) || (policy->sampled && (whole || policy->optimal)))
        return FAIL(error, PCCTP_BAD_INPUT, "a standard error of %g does not fit this policy",
                    policy->standard_error_m);
    if (!(policy->expected_cost_m >= (policy->sampled ? 0 : legs_m - slack_m) &&
          policy->expected_cost_m <= cost_m + slack_m))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the expected cost is given as %.9g, but the legs come to %.9g",
                    policy->expected_cost_m, legs_m);
    double least_m = policy->optimal ? cost_m - slack_m : 0;
    if (!(policy->lower_bound_m >= least_m &&
          (policy->sampled || policy->lower_bound_m <= cost_m + slack_m)))
        return FAIL(error, PCCTP_BAD_INPUT, "a lower bound of %.9g does not fit %s cost of %.9g",
                    policy->lower_bound_m, policy->optimal ? "an optimal" : "a", cost_m);
    return PCCTP_OK;
}

static Status make_room(Checker *checker, Error *error) {
    const Graph *graph = checker->graph;
    int leg_count = checker->policy->legs.count, attempted = 0;
    checker->arrivals = ARENA_NEW(&checker->arena, Arrival, leg_count);
    checker->bit_of = ARENA_NEW(&checker->arena, int, graph->edges.count);
    if (!checker->arrivals || !checker->bit_of)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < leg_count; i++) {
        int edge = checker->policy->legs.items[i].attempt;
        if (edge >= 0 && edge < graph->edges.count &&
            edge_is_stochastic(&graph->edges.items[edge]) && !checker->bit_of[edge])
            checker->bit_of[edge] = ++attempted;
    }
    checker->words = WORDS_FOR(attempted);
    size_t words = 2 * (size_t)leg_count * checker->words;
    if (words * sizeof(uint64_t) > most_bytes)
        return FAIL(error, PCCTP_OVER_LIMIT,
                    "%d legs that attempt %d different edges are too many to check", leg_count,
                    attempted);
    checker->sets = ARENA_NEW(&checker->arena, uint64_t, words);
    return checker->sets ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status check_legs(Checker *checker, const int *order, Error *error) {
    const Policy *policy = checker->policy;
    TRY(make_room(checker, error));
    TRY(check_beginning(checker, 0, checker->graph->start, error));
    checker->arrivals[0] = (Arrival){true, 1};
    for (int i = 0; i < policy->legs.count; i++) {
        Status status = check_leg(checker, order[i], error);
        if (status != PCCTP_OK) {
            error_prefix(error, "legs[%d]", order[i]);
            return status;
        }
    }
    problem_first_state(&checker->problem, &checker->state);
    return check_targets(checker, 0, checker->state.remaining, error);
}

static Status check_all(Checker *checker, const int *order, Error *error) {
    TRY(problem_init(&checker->problem, checker->graph, error));
    TRY(checker->problem.causes.count > 0
            ? policy_check_legs_under_causes(&checker->problem, checker->policy,
                                             &checker->expected_cost_m, error)
            : check_legs(checker, order, error));
    TRY(check_fallback(checker, error));
    return check_costs(checker, error);
}

Status policy_check(const Graph *graph, const Policy *policy, Error *error) {
    int *order;
    TRY(policy_order(policy, &order, error));
    Checker checker = {graph, .policy = policy};
    Status status = check_all(&checker, order, error);
    problem_free(&checker.problem);
    key_map_free(&checker.followed);
    arena_free(&checker.arena);
    free(order);
    return status;
}
