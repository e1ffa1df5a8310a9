#include "evaluate/bound_check.h"
#include "search/bound.h"
#include "support/brute_force.h"
#include "support/small_graphs.h"
#include "support/testing.h"

static const Budget ample = {.bytes = 64 << 20};

/* Stands between the checker and a bound, to hold each state against brute force as well. */
typedef struct {
    const Problem *problem;
    BruteForce *brute;
    Heuristic heuristic;
    Places places;
    const BoundKind *kind;
    void *bound;
    long costly_states; /* those with a ratio: their true cost is not 0 */
} Witness;

static double truth_m(const Witness *witness, SearchState state) {
    unsigned unvisited = 0;
    for (uint32_t left = state.remaining; left;)
        unvisited |= bit(witness->problem->targets[set_pop(&left)]);
    State wide;
    places_widen(&witness->places, state, &wide);
    return brute_force_cost_m(witness->brute, state.node, unvisited,
                              (unsigned)wide.known.open.words[0],
                              (unsigned)wide.known.blocked.words[0]);
}

static double witnessed_estimate(void *context, SearchState state) {
    Witness *witness = context;
    witness->costly_states += truth_m(witness, state) > 0;
    double bound_m = witness->heuristic.estimate_m(witness->heuristic.context, state);
    require(bound_m <= truth_m(witness, state) * (1 + 1e-12));
    return bound_m;
}

static bool always(void *context) {
    (void)context;
    return true;
}

/* The solver's own use of the bound: for every outcome of every action, at leisure and in haste. */
static double witnessed_outcomes(void *context, SearchState state) {
    Witness *witness = context;
    witness->costly_states += truth_m(witness, state) > 0;
    Action actions[MOST_ACTIONS];
    int count = places_actions(&witness->places, state, actions);
    for (int hurried = 0; hurried < 2; hurried++) {
        Estimate estimate;
        witness->kind->estimate(
            witness->bound,
            &(BoundQuestion){state, actions, count, {.requested = hurried ? always : NULL}},
            &estimate);
        require(estimate.state_m <= truth_m(witness, state));
        for (int i = 0; i < count; i++)
            for (int outcome = 0; outcome < action_outcomes(actions[i]); outcome++)
                require(
                    estimate.outcome_m[i][outcome] <=
                    truth_m(witness, places_outcome(&witness->places, state, actions[i], outcome)));
    }
    return truth_m(witness, state);
}

/* Returns the mean ratio of bound to truth over all the graphs' states. */
static double check_random_graphs(const char *bound, const BoundKind *kind,
                                  double (*estimate)(void *, SearchState)) {
    Error error;
    double ratios = 0, states = 0;
    for (int seed = 0; seed < property_cases(500); seed++) {
        Graph *graph = random_graph_with_causes(4000000 + seed, 7, 4, 4);
        TourFinder *finder;
        HeuristicMaker *make;
        Problem problem;
        assert_ok(problem_init(&problem, graph, &error));
        assert_ok(tour_finder_create(&problem, (TourStyle){.exact = true}, &finder, &error));
        Witness witness = {.problem = tour_finder_problem(finder),
                           .brute = brute_force_create(graph)};
        assert_ok(heuristic_find(bound, &make, &error));
        assert_ok(places_init(&witness.places, witness.problem, &error));
        assert_ok(make(&witness.places, finder, ample, &witness.heuristic, &error));
        witness.kind = kind;
        assert_ok(kind->create(&witness.places, 1 << 20, &witness.bound, &error));
        BoundCheck check;
        assert_ok(bound_check(&witness.places, (Heuristic){estimate, NULL, &witness}, ample, &check,
                              &error));
        require(check.complete && !check.overestimates);
        ratios += check.mean_ratio * (double)witness.costly_states;
        states += (double)witness.costly_states;
        kind->release(witness.bound);
        places_free(&witness.places);
        heuristic_free(&witness.heuristic);
        brute_force_free(witness.brute);
        tour_finder_free(finder);
        problem_free(&problem);
        graph_free(graph);
    }
    require(states > 10000);
    return ratios / states;
}

static void each_bound_is_admissible_in_every_state_and_tighter_than_the_last(void **state) {
    (void)state;
    double none = check_random_graphs("none", &hindsight_bound, witnessed_estimate);
    double critical = check_random_graphs("critical", &hindsight_bound, witnessed_estimate);
    double hindsight = check_random_graphs("hindsight", &hindsight_bound, witnessed_estimate);
    require(none == 0 && critical > 0.5 && hindsight > critical);
}

static void bounds_on_outcomes_are_admissible_and_the_checker_knows_the_truth(void **state) {
    (void)state;
    assert_near(check_random_graphs("none", &hindsight_bound, witnessed_outcomes), 1, 1e-9);
    assert_near(check_random_graphs("none", &forgetful_bound, witnessed_outcomes), 1, 1e-9);
}

static double optimistic_tour(void *finder, SearchState state) {
    Knowledge known = {.blocked = {{(uint64_t)state.blocked}}};
    return tour_length_m(finder, &known, state.node, (TargetSet){{state.remaining}});
}

static void the_checker_names_the_smallest_overestimate(void **state) {
    (void)state;
    /* The optimistic tour forgets that a blocked edge spares the long way to target 2. */
    Graph *graph = graph_from_text("0-1:10:0.5 1-2:100 0-3:5", "2 3");
    Error error;
    TourFinder *finder;
    BoundCheck check;
    Problem problem;
    assert_ok(problem_init(&problem, graph, &error));
    assert_ok(tour_finder_create(&problem, (TourStyle){.exact = true}, &finder, &error));
    Places places;
    assert_ok(places_init(&places, &problem, &error));
    assert_ok(
        bound_check(&places, (Heuristic){optimistic_tour, NULL, finder}, ample, &check, &error));
    require(check.overestimates && !check.complete);
    require(check.state.remaining.words[0] == 1 && !knowledge_has(&check.state.known, 0));
    assert_near(check.bound_m - check.truth_m, 220 - (10 + 0.5 * 210), 1e-9);
    places_free(&places);
    tour_finder_free(finder);
    problem_free(&problem);
    graph_free(graph);
}

static void the_critical_edge_bound_is_the_papers_on_its_toy_graph(void **state) {
    (void)state;
    Graph *graph = graph_from_text(
        "0-2:50 0-4:220 2-4:270 3-1:180 5-1:410 3-5:510 2-3:210:0.8 4-5:160:0.7", "1");
    Error error;
    TourFinder *finder;
    Heuristic heuristic;
    Problem problem;
    assert_ok(problem_init(&problem, graph, &error));
    assert_ok(tour_finder_create(&problem, (TourStyle){.exact = true}, &finder, &error));
    Places places;
    assert_ok(places_init(&places, &problem, &error));
    assert_ok(critical_edge_heuristic(&places, finder, ample, &heuristic, &error));
    /* To node 2, attempt 2-3, and back. */
    assert_near(heuristic.estimate_m(heuristic.context, places_first_state(&places)), 50 + 210 + 50,
                0);
    heuristic_free(&heuristic);
    places_free(&places);
    tour_finder_free(finder);
    problem_free(&problem);
    graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_bound_is_admissible_in_every_state_and_tighter_than_the_last),
        cmocka_unit_test(bounds_on_outcomes_are_admissible_and_the_checker_knows_the_truth),
        cmocka_unit_test(the_checker_names_the_smallest_overestimate),
        cmocka_unit_test(the_critical_edge_bound_is_the_papers_on_its_toy_graph),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
