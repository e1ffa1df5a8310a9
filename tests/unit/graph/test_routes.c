#include "base/random.h"
#include "graph/route_cache.h"
#include "support/small_graphs.h"
#include "support/testing.h"

static void assert_same_tree(const Problem *problem, const PathTree *ours, const PathTree *fresh) {
    for (int node = 0; node < problem->graph->nodes.count; node++)
        require(ours->distance_m[node] == fresh->distance_m[node] &&
                ours->first_edge[node] == fresh->first_edge[node]);
}

static void learn_or_forget(const Problem *problem, Random *random, Knowledge *known) {
    int index = random_below(random, problem->stochastic_count), news = random_below(random, 3);
    bits_remove(known->open.words, index);
    bits_remove(known->blocked.words, index);
    if (news > 0)
        bits_add(news == 1 ? known->open.words : known->blocked.words, index);
}

/* Half of the graphs have no edge of length 0, so that their trees are repaired; many have ties. */
static void an_answer_never_depends_on_earlier_questions(void **state) {
    (void)state;
    static const double cautions[] = {ROUTES_OPTIMISTIC, 1, ROUTES_KNOWN_OPEN};
    Error error;
    for (int seed = 0; seed < property_cases(300); seed++) {
        Graph *graph = random_graph(7000000 + seed, 60, 3, 100);
        for (int i = 0; i < graph->edges.count; i++)
            graph->edges.items[i].length_m += seed % 2;
        Problem problem;
        RouteCache *used, *fresh;
        assert_ok(problem_init(&problem, graph, &error));
        assert_ok(route_cache_create(&problem, cautions[seed % 3], &used, &error));
        Random random = {(uint64_t)seed};
        Knowledge known = {0};
        for (int question = 0; question < 60; question++) {
            for (int changes = random_below(&random, 4); changes > 0; changes--)
                learn_or_forget(&problem, &random, &known);
            int root = random_below(&random, 2);
            assert_ok(route_cache_create(&problem, cautions[seed % 3], &fresh, &error));
            assert_same_tree(&problem, route_tree(used, &known, root),
                             route_tree(fresh, &known, root));
            route_cache_free(fresh);
        }
        route_cache_free(used);
        problem_free(&problem);
        graph_free(graph);
    }
}

static void caution_charges_an_edge_only_while_it_is_ambiguous(void **state) {
    (void)state;
    Error error;
    Graph *graph = graph_from_text("0-1:100:0.2 0-1:300", "1");
    Problem problem;
    RouteCache *routes;
    assert_ok(problem_init(&problem, graph, &error));
    assert_ok(route_cache_create(&problem, 2, &routes, &error));
    assert_near(route_distance_m(routes, &(Knowledge){0}, 0, 1), 100 + 2 * 25, 1e-9);
    assert_near(route_distance_m(routes, &(Knowledge){.open = {{1}}}, 0, 1), 100, 0);
    assert_near(route_distance_m(routes, &(Knowledge){.blocked = {{1}}}, 0, 1), 300, 0);
    route_cache_free(routes);
    problem_free(&problem);
    graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_answer_never_depends_on_earlier_questions),
        cmocka_unit_test(caution_charges_an_edge_only_while_it_is_ambiguous),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
