#include "evaluate/bound_check.h"

#include "base/key_map.h"
#include "graph/policy.h"
#include "search/places.h"

enum { MOST_CHECKED_EDGES = 32 };

typedef struct {
    const Places *places;
    Heuristic heuristic;
    Budget budget;
    KeyMap index_of;
    ARRAY(double) truth_m;
    long ratios;
    bool halted;
    BoundCheck *check;
} Checker;

/* Plain dynamic programming, which shares no bound with the solver. */
static double true_cost_m(Checker *checker, SearchState state) {
    const Places *places = checker->places;
    if (places_is_final(places, state) || checker->halted)
        return 0;
    int index = key_map_find(&checker->index_of, search_state_key(state));
    if (index != KEY_ABSENT && checker->truth_m.items)
        return checker->truth_m.items[index];
    problem_spend(places->problem, 2000);
    Action actions[MOST_ACTIONS];
    double best_m = INFINITY;
    for (int i = places_actions(places, state, actions) - 1; i >= 0; i--) {
        double cost_m = actions[i].cost_m;
        for (int outcome = 0; outcome < action_outcomes(actions[i]); outcome++)
            cost_m += action_chance(actions[i], outcome) *
                      true_cost_m(checker, places_outcome(places, state, actions[i], outcome));
        best_m = fmin(best_m, cost_m);
    }
    checker->halted |=
        budget_is_spent(&checker->budget, key_map_bytes(&checker->index_of) / 4 * 5) ||
        !ARRAY_PUSH(&checker->truth_m, best_m) ||
        !key_map_put(&checker->index_of, search_state_key(state), checker->truth_m.count - 1);
    return best_m;
}

static void check_state(Checker *checker, SearchState state) {
    double truth_m = true_cost_m(checker, state);
    if (checker->halted)
        return;
    BoundCheck *check = checker->check;
    double bound_m = checker->heuristic.estimate_m(checker->heuristic.context, state);
    check->states++;
    if (!(bound_m <= truth_m) && !(isfinite(bound_m) && costs_agree(bound_m, truth_m))) {
        check->overestimates = checker->halted = true;
        places_widen(checker->places, state, &check->state);
        check->bound_m = bound_m;
        check->truth_m = truth_m;
    } else if (truth_m > 0) {
        check->mean_ratio +=
            (fmax(0, bound_m) / truth_m - check->mean_ratio) / (double)++checker->ratios;
    }
}

/* The next larger set of the same size (Gosper's trick); after the empty set, none that fits. */
static uint64_t next_of_same_size(uint64_t set) {
    if (!set)
        return UINT64_MAX;
    uint64_t lowest = set & -set, carried = set + lowest;
    return carried | ((set ^ carried) / lowest) >> 2;
}

/* The members of `universe` at the given ranks. */
static uint32_t by_ranks(uint64_t ranks, uint32_t universe) {
    uint32_t set = 0;
    for (; universe; ranks >>= 1)
        set |= (uint32_t)(ranks & 1) << set_pop(&universe);
    return set;
}

/* Whether some world agrees with the knowledge, and it lacks nothing that can be inferred. */
static bool is_all_that_follows(const Places *places, SearchState known) {
    Evidence evidence;
    bool closed = places_weigh(places, known.open, known.blocked, &evidence);
    for (PassageSet left = places->dependent & ~(known.open | known.blocked); left && closed;) {
        const Dependence *edge = places->passages[passages_pop(&left)].dependence;
        for (int blocked = 0; blocked < 2; blocked++)
            closed &= belief_allows(&places->problem->causes, &evidence.belief, edge, blocked);
    }
    return closed;
}

/* Every state with this knowledge and this many targets that a boat could be in. */
static void check_knowledge(Checker *checker, SearchState known, int target_count) {
    const Places *places = checker->places;
    if (!is_all_that_follows(places, known))
        return;
    BasinSet sure = places_flood(places, 1, ~known.open);
    uint32_t optional = places_targets_in(places, sure);
    uint32_t doubtful = places_reachable(places, known.blocked) & ~optional;
    for (PassageSet tried = (known.open | known.blocked) & ~places->dependent; tried;) {
        int index = passages_pop(&tried);
        const Passage *passage = &places->passages[index];
        if (!(passage->basins & sure))
            return;
        for (int end = 0; end < 2 && passages_have(known.open, index); end++)
            optional &= ~places_target_bit(places, places->node_of[passage->ends[end]]);
    }
    int wanted = target_count - set_size(doubtful);
    if (wanted < 0 || wanted > set_size(optional))
        return;
    for (uint64_t ranks = bit(wanted) - 1; ranks < bit(set_size(optional)) && !checker->halted;
         ranks = next_of_same_size(ranks)) {
        known.remaining = doubtful | by_ranks(ranks, optional);
        for (int place = 0; place < places->count; place++) {
            known.node = places->node_of[place];
            if ((places->basin_of[place] & sure) && !places_is_final(places, known) &&
                !(places_target_bit(places, known.node) & known.remaining))
                check_state(checker, known);
        }
    }
}

static void check_shape(Checker *checker, int ambiguous_count, int target_count) {
    uint32_t useful = (uint32_t)checker->places->all;
    for (uint64_t ranks = ((uint64_t)1 << ambiguous_count) - 1;
         ranks < (uint64_t)1 << set_size(useful) && !checker->halted;
         ranks = next_of_same_size(ranks)) {
        uint32_t tried = useful & ~by_ranks(ranks, useful), blocked = 0;
        do {
            check_knowledge(checker, (SearchState){.open = tried ^ blocked, .blocked = blocked},
                            target_count);
            checker->halted |= budget_is_over(&checker->budget);
            blocked = (blocked - tried) & tried;
        } while (blocked && !checker->halted);
    }
}

Status bound_check(const Places *places, Heuristic heuristic, Budget budget, BoundCheck *check,
                   Error *error) {
    *check = (BoundCheck){.checked_size = -1};
    Checker checker = {.places = places, .heuristic = heuristic, .budget = budget, .check = check};
    int edge_count = places->passage_count;
    if (edge_count > MOST_CHECKED_EDGES)
        return FAIL(
            error, PCCTP_OVER_LIMIT,
            "a bound can be checked with up to %d stochastic edges that are worth trying, not %d",
            MOST_CHECKED_EDGES, edge_count);
    for (int size = 0; !checker.halted && size <= edge_count + places->home; size++) {
        for (int ambiguous = 0; ambiguous <= size && ambiguous <= edge_count; ambiguous++)
            check_shape(&checker, ambiguous, size - ambiguous);
        check->checked_size += !checker.halted;
    }
    check->complete = !checker.halted;
    key_map_free(&checker.index_of);
    free(checker.truth_m.items);
    return PCCTP_OK;
}
