/* What is said of a plan, against plain enumeration; and the shortlist of uncertain edges. */
#include "support/testing.h"

#include "graph/causes.h"
#include "graph/likeliest_world.h"
#include "mission/describe.h"
#include "mission/sample.h"
#include "mission/tidy.h"
#include "support/missions.h"

/* A sum over every combination of the states of the causes from this one on. */
static double chance_of(const Graph *graph, uint64_t world, int cause, int *states) {
    double chance = cause == graph->causes.count;
    if (cause < graph->causes.count) {
        const Cause *shared = &graph->causes.items[cause];
        for (states[cause] = 0; states[cause] < shared->state_count; states[cause]++)
            chance += shared->weights[states[cause]] * chance_of(graph, world, cause + 1, states);
        return chance;
    }
    for (int i = 0, bit = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        double p = edge->p_given ? edge->p_given[states[edge->cause]] : edge->p_blocked;
        if (edge_is_stochastic(edge))
            chance *= world >> bit++ & 1 ? p : 1 - p;
    }
    return chance;
}

/* Every other seed has causes. */
static Graph *any_graph(uint64_t seed, int node_count, int stochastic_count) {
    Graph *graph = random_mission_graph(seed / 2, node_count, stochastic_count);
    return seed % 2 ? with_causes(graph, seed) : graph;
}

/* The nodes that the start reaches in a world, and the world's probability. */
static double explore(const Graph *graph, uint64_t world, bool *reached) {
    reached[graph->start] = true;
    for (int pass = 0; pass < graph->nodes.count; pass++) {
        for (int i = 0, bit = 0; i < graph->edges.count; i++) {
            const Edge *edge = &graph->edges.items[i];
            bool blocked = edge_is_stochastic(edge) ? world >> bit++ & 1 : edge->p_blocked == 1;
            if (!blocked)
                reached[edge->u] = reached[edge->v] = reached[edge->u] || reached[edge->v];
        }
    }
    return chance_of(graph, world, 0, (int[2]){0});
}

static void assert_outlook_is_true(const Plan *plan) {
    const Graph *graph = plan->graph;
    Error error;
    PlannedRoute route = {0};
    double uses[64] = {0}, leg_chances[1 << 10] = {0}, leg_failures[1 << 10] = {0}, likeliest = 0;
    double expected_m = 0, best_m = INFINITY, worst_m = 0, chances[MOST_TARGETS + 1] = {0};
    for (uint64_t world = 0; world >> graph_count_stochastic(graph) == 0; world++) {
        bool reached[32] = {0};
        double chance = explore(graph, world, reached);
        if (chance == 0)
            continue;
        likeliest = fmax(likeliest, chance);
        for (int index = 0; index >= 0;) {
            const Leg *leg = &plan->policy->legs.items[index];
            bool blocked = leg->attempt != POLICY_END &&
                           plan_edge_is_blocked(plan, leg->attempt, &(EdgeSet){{world}});
            leg_chances[index] += chance;
            leg_failures[index] += chance * blocked;
            index = blocked ? leg->if_blocked : leg->if_open;
        }
        assert_ok(plan_drive(plan, &(EdgeSet){{world}}, &route, &error));
        double distance_m = route.length_m;
        expected_m += chance * distance_m;
        for (int i = 0; i < route.edges.count; i++)
            uses[route.edges.items[i]] += chance;
        best_m = fmin(best_m, distance_m);
        worst_m = fmax(worst_m, distance_m);
        for (int i = 0; i < graph->targets.count; i++) {
            assert_int_equal(
                !is_new_site(plan_problem(plan), route.visited, graph->targets.items[i]),
                reached[graph->targets.items[i]]);
            chances[i] += chance * reached[graph->targets.items[i]];
        }
    }
    free(route.edges.items);
    for (int i = 0; i < plan->policy->legs.count; i++) {
        assert_near(plan->legs[i].chance, leg_chances[i], 1e-9);
        assert_near(plan->legs[i].p_blocked, leg_failures[i] / leg_chances[i], 1e-9);
    }
    EdgeSet blocked;
    require(world_likeliest(plan_problem(plan), &blocked));
    assert_near(chance_of(graph, blocked.words[0], 0, (int[2]){0}), likeliest, 1e-12);
    assert_near(plan->policy->expected_cost_m, expected_m, 1e-6);
    assert_near(plan->expected_m, expected_m, 1e-6);
    bool sampled = policy_falls_back(plan->policy);
    assert_int_equal(plan->sampled_missions > 0, sampled);
    require(plan->best_m >= best_m - 1e-6 && plan->worst_m <= worst_m + 1e-6);
    require(sampled || (plan->best_m <= best_m + 1e-6 && plan->worst_m >= worst_m - 1e-6));
    for (int i = 0; i < graph->targets.count; i++)
        assert_near(plan->site_chances[i], chances[i], plan->sampled_site_worlds ? 0.025 : 1e-9);
    for (int i = 0; i < graph->edges.count; i++)
        assert_near(plan->edges[i].expected_uses, uses[i], sampled ? 0.15 : 1e-9);
}

static void the_figures_of_a_plan_that_falls_back_cover_every_world(void **state) {
    (void)state;
    Error error;
    int falling_back = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Plan plan = cut_short_plan(any_graph(seed, 8, 8), 0.001 * (double)(2 + seed));
        assert_ok(plan_tidy(&plan, &error));
        assert_ok(policy_check(plan.graph, plan.policy, &error));
        assert_ok(plan_sample(&plan, &error));
        assert_outlook_is_true(&plan);
        double p_unlisted = 0;
        PlannedRoute route = {0};
        for (uint64_t world = 0; world < 256; world++) {
            assert_ok(plan_drive(&plan, &(EdgeSet){{world}}, &route, &error));
            if (plan.navigator->bookmark.leg == POLICY_FALLBACK)
                p_unlisted += explore(plan.graph, world, (bool[32]){0});
        }
        assert_near(plan.p_unlisted, p_unlisted, 1e-9);
        falling_back += p_unlisted > 0;
        free(route.edges.items);
        plan_free(&plan);
    }
    require(falling_back >= 60);
}

static void distances_and_chances_match_enumeration_before_and_after_tidying(void **state) {
    (void)state;
    Error error;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Plan plan = solved_plan(any_graph(seed, 8, 6));
        assert_outlook_is_true(&plan);
        assert_ok(plan_tidy(&plan, &error));
        assert_ok(policy_check(plan.graph, plan.policy, &error));
        assert_outlook_is_true(&plan);
        bool mentioned[1 << 7] = {true};
        for (int i = 0; i < plan.policy->legs.count; i++) {
            const Leg *leg = &plan.policy->legs.items[i];
            require(mentioned[i]);
            if (leg->attempt != POLICY_END)
                mentioned[leg->if_open] = mentioned[leg->if_blocked] = true;
        }
        plan_free(&plan);
    }
}

static Plan shortlisted(const Graph *graph, int most, Shortlist *shortlist) {
    Error error;
    Plan plan;
    MissionOptions options = {.most_stochastic = most, .time_limit_s = 600};
    assert_ok(shortlist_plan(graph, &options, &(SolverOptions){.memory_limit_mib = 256}, &plan,
                             shortlist, &error));
    return plan;
}

static void a_shortlist_accounts_for_every_edge_and_claims_only_what_is_true(void **state) {
    (void)state;
    Error error;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Graph *full = any_graph(seed, 7, 9), *simplified;
        int most = (int)(seed / 2 % 10);
        Shortlist shortlist;
        Plan plan = shortlisted(full, most, &shortlist);
        int kept = graph_count_stochastic(plan.graph);
        require(kept <= most);
        assert_int_equal(kept + shortlist.windy_taken_as_safe + shortlist.pinches_left_out, 9);
        for (int i = 0; i < full->edges.count; i++) {
            const Edge *given = &full->edges.items[i], *planned = &plan.graph->edges.items[i];
            require(planned->length_m == given->length_m);
            require(planned->p_blocked == given->p_blocked ||
                    planned->p_blocked == (given->kind == EDGE_PINCH));
        }
        assert_outlook_is_true(&plan);
        assert_ok(graph_copy(plan.graph, &simplified, &error));
        Plan best = solved_plan(simplified);
        require(plan.policy->lower_bound_m <= best.expected_m + 1e-6);
        require(most < 9 || plan.policy->optimal);
        plan_free(&best);
        plan_free(&plan);
        graph_free(full);
    }
}

static void a_shortlisted_policy_that_falls_back_states_its_cost_at_true_lengths(void **state) {
    (void)state;
    Error error;
    int falling_back = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        Graph *full = random_mission_graph(seed, 9, 14);
        Shortlist shortlist;
        Plan plan;
        assert_ok(shortlist_plan(full, &(MissionOptions){.most_stochastic = 6, .time_limit_s = 600},
                                 &(SolverOptions){.work_limit = 0.02, .memory_limit_mib = 256},
                                 &plan, &shortlist, &error));
        assert_outlook_is_true(&plan);
        Graph *simplified;
        assert_ok(graph_copy(plan.graph, &simplified, &error));
        Plan best = solved_plan(simplified);
        require(plan.policy->lower_bound_m <= best.expected_m + 1e-6);
        plan_free(&best);
        falling_back += policy_falls_back(plan.policy) && shortlist.windy_taken_as_safe > 0;
        plan_free(&plan);
        graph_free(full);
    }
    require(falling_back >= 10);
}

static Graph *graph_of(int node_count, const Edge *edges, int edge_count) {
    Error error;
    Graph *graph;
    assert_ok(graph_create(&graph, &error));
    for (int i = 0; i < node_count; i++) {
        assert_ok(graph_add_node(graph, (Node){0}, &error));
        if (i > 0)
            assert_ok(graph_add_target(graph, i, &error));
    }
    for (int i = 0; i < edge_count; i++)
        assert_ok(graph_add_edge(graph, edges[i], &error));
    return graph;
}

static void the_only_way_to_a_site_is_kept_first_and_then_the_riskiest_crossing(void **state) {
    (void)state;
    const Edge edges[] = {
        {0, 1, 1000, 0.01, .kind = EDGE_WINDY}, {1, 2, 1000, 0.25, .kind = EDGE_WINDY},
        {2, 0, 1000, 0.02, .kind = EDGE_WINDY}, {0, 1, 9000, 0.29, .kind = EDGE_WINDY},
        {2, 3, 20, 0.5, .kind = EDGE_PINCH},    {0, 2, 900, 0.9, .kind = EDGE_PINCH},
    };
    Graph *graph = graph_of(4, edges, COUNT_OF(edges));
    Shortlist shortlist;
    Plan plan = shortlisted(graph, 2, &shortlist);
    const double planned_p[] = {0, 0.25, 0, 0, 0.5, 1};
    for (int i = 0; i < COUNT_OF(edges); i++)
        assert_near(plan.graph->edges.items[i].p_blocked, planned_p[i], 0);
    require(!shortlist.pinch_wanted);
    assert_int_equal(shortlist.windy_taken_as_safe, 3);
    assert_near(shortlist.surprises, 0.03, 0.02);
    assert_near(plan.site_chances[2], 0.5, 1e-12);
    plan_free(&plan);

    plan = shortlisted(graph, 0, &shortlist);
    require(shortlist.pinch_wanted && plan.site_chances[2] == 0);
    plan_free(&plan);
    graph_free(graph);
}

/* The long way is driven only after the short one has failed, and so only in wind. */
static void surprises_allow_for_what_led_the_boat_to_the_edge(void **state) {
    (void)state;
    Error error;
    const Edge edges[] = {{0, 1, 100, .kind = EDGE_WINDY}, {0, 1, 5000, .kind = EDGE_WINDY}};
    Graph *graph = graph_of(2, edges, COUNT_OF(edges));
    assert_ok(graph_add_cause(graph, (Cause){"wind", (double[]){0.8, 0.2}, 2}, &error));
    assert_ok(graph_tie_edge(graph, 0, 0, (double[]){0, 1}, 2, &error));
    assert_ok(graph_tie_edge(graph, 1, 0, (double[]){0, 0.05}, 2, &error));
    Shortlist shortlist;
    Plan plan = shortlisted(graph, 1, &shortlist);
    require(edge_is_stochastic(&plan.graph->edges.items[0]) && shortlist.surprises_sampled);
    assert_near(shortlist.surprises, 0.2 * 0.05 * 2, 0.006);
    plan_free(&plan);
    graph_free(graph);
}

static void a_likely_world_of_many_tied_edges_adds_up_states_that_agree(void **state) {
    (void)state;
    Error error;
    Graph *graph = graph_of(2, NULL, 0);
    assert_ok(graph_add_cause(graph, (Cause){"wind", (double[]){0.4, 0.3, 0.3}, 3}, &error));
    for (int i = 0; i < 20; i++) {
        assert_ok(graph_add_edge(graph, (Edge){0, 1, 100, .kind = EDGE_WINDY}, &error));
        assert_ok(graph_tie_edge(graph, i, 0, (double[]){i >= 4, i < 4, i < 4}, 3, &error));
    }
    Problem problem;
    EdgeSet blocked;
    assert_ok(problem_init(&problem, graph, &error));
    require(!world_likeliest(&problem, &blocked));
    assert_int_equal(blocked.words[0], 0xf);
    problem_free(&problem);
    graph_free(graph);
}

static void branches_that_go_on_alike_share_their_legs(void **state) {
    (void)state;
    Error error;
    const Edge edges[] = {{0, 1, 10, 0.2, .kind = EDGE_PINCH},
                          {1, 2, 10, 0.2, .kind = EDGE_PINCH},
                          {0, 3, 500, 0, .kind = EDGE_PLAIN},
                          {3, 2, 10, 0.2, .kind = EDGE_PINCH},
                          {4, 0, 10, 0.5, .kind = EDGE_PINCH}};
    Plan plan = solved_plan(graph_of(5, edges, COUNT_OF(edges)));
    int before = plan.policy->legs.count;
    assert_ok(plan_tidy(&plan, &error));
    assert_ok(policy_check(plan.graph, plan.policy, &error));
    assert_outlook_is_true(&plan);
    require(plan.policy->legs.count < before);
    plan_free(&plan);
}

static void numbers_are_worded_without_false_certainty(void **state) {
    (void)state;
    const struct {
        void (*describe)(double, Text *);
        double value;
        const char *words;
    } cases[] = {
        {describe_chance, 0, "0%"},
        {describe_chance, 0.005, "<1%"},
        {describe_chance, 0.999, ">99%"},
        {describe_chance, 1, "100%"},
        {describe_distance, 999.4, "999 m"},
        {describe_distance, 999.6, "1.00 km"},
        {describe_duration, 179.7, "3 min 00 s"},
        {describe_duration, 3590, "1 h 00 min"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        cases[i].describe(cases[i].value, &text);
        assert_string_equal(text_string(&text), cases[i].words);
        text_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_and_chances_match_enumeration_before_and_after_tidying),
        cmocka_unit_test(the_figures_of_a_plan_that_falls_back_cover_every_world),
        cmocka_unit_test(a_shortlist_accounts_for_every_edge_and_claims_only_what_is_true),
        cmocka_unit_test(a_shortlisted_policy_that_falls_back_states_its_cost_at_true_lengths),
        cmocka_unit_test(the_only_way_to_a_site_is_kept_first_and_then_the_riskiest_crossing),
        cmocka_unit_test(surprises_allow_for_what_led_the_boat_to_the_edge),
        cmocka_unit_test(a_likely_world_of_many_tied_edges_adds_up_states_that_agree),
        cmocka_unit_test(branches_that_go_on_alike_share_their_legs),
        cmocka_unit_test(numbers_are_worded_without_false_certainty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
