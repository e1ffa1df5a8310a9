#include "support/missions.h"

#include "base/random.h"
#include "graph/causes.h"
#include "search/solver.h"
#include "support/testing.h"

static Point random_point(Random *random) {
    double x = random_between(random, 0, 500);
    return (Point){x, random_between(random, 0, 500)};
}

Graph *random_mission_graph(uint64_t seed, int node_count, int stochastic_count) {
    Error error;
    Random random = {seed};
    Graph *graph;
    assert_ok(graph_create(&graph, &error));
    graph->has_positions = true;
    for (int i = 0; i < node_count; i++) {
        assert_ok(graph_add_node(graph, (Node){.position = random_point(&random)}, &error));
        if (i == node_count - 1 || random_unit(&random) < 0.5)
            assert_ok(graph_add_target(graph, i, &error));
    }
    for (int i = 0; i < node_count - 1 + stochastic_count; i++) {
        int u = random_below(&random, node_count);
        int v = (u + 1 + random_below(&random, node_count - 1)) % node_count;
        Point path[] = {graph->nodes.items[u].position, random_point(&random),
                        graph->nodes.items[v].position};
        Edge edge = {u, v, point_distance(path[0], path[1]) + point_distance(path[1], path[2]),
                     .path = path, .path_count = COUNT_OF(path)};
        if (i < stochastic_count) {
            edge.p_blocked = random_between(&random, 0.05, 0.6);
            edge.kind = i % 3 == 0 ? EDGE_PINCH : EDGE_WINDY;
        }
        assert_ok(graph_add_edge(graph, edge, &error));
    }
    return graph;
}

Graph *with_causes(Graph *graph, uint64_t seed) {
    static const double weights[] = {0.4, 0.3, 0, 0.2, 0.1}, chances[] = {0, 0, 0, 1, 1, 0.3};
    Error error;
    Random random = {~seed};
    assert_ok(graph_add_cause(graph, (Cause){"wind", weights, COUNT_OF(weights)}, &error));
    assert_ok(graph_add_cause(graph, (Cause){"level", weights, COUNT_OF(weights)}, &error));
    for (int i = 0; i < graph->edges.count; i++) {
        if (!edge_is_stochastic(&graph->edges.items[i]) || i % 6 == 5)
            continue;
        double p_given[COUNT_OF(weights)];
        for (int state = 0; state < COUNT_OF(weights); state++)
            p_given[state] = chances[random_below(&random, COUNT_OF(chances))];
        p_given[random_below(&random, 2)] = 0;
        p_given[3 + random_below(&random, 2)] = 1;
        assert_ok(graph_tie_edge(graph, i, graph->edges.items[i].kind == EDGE_PINCH, p_given,
                                 COUNT_OF(p_given), &error));
    }
    return graph;
}

Graph *short_cuts_in_series(int count) {
    Error error;
    Graph *graph;
    assert_ok(graph_create(&graph, &error));
    graph->has_positions = true;
    for (int i = 0; i <= count; i++)
        assert_ok(graph_add_node(graph, (Node){.position = {100 * i, 0}}, &error));
    for (int i = 0; i < count; i++) {
        Point round[] = {
            {100 * i, 0}, {100 * i + 50, sqrt(150 * 150 - 50 * 50)}, {100 * i + 100, 0}};
        assert_ok(graph_add_edge(graph, (Edge){i, i + 1, 100, .p_blocked = 0.2}, &error));
        assert_ok(
            graph_add_edge(graph, (Edge){i, i + 1, 300, .path = round, .path_count = 3}, &error));
    }
    assert_ok(graph_add_target(graph, count, &error));
    return graph;
}

Plan solved_plan(Graph *graph) {
    return cut_short_plan(graph, 0);
}

Plan cut_short_plan(Graph *graph, double work_limit) {
    Error error;
    Policy *policy;
    Plan plan;
    assert_ok(solve_graph(graph,
                          &(SolverOptions){.work_limit = work_limit, .memory_limit_mib = 256},
                          (Stop){0}, &policy, &error));
    assert_ok(policy_check(graph, policy, &error));
    assert_ok(plan_create(graph, policy, &plan, &error));
    return plan;
}

ExecutorOptions default_boat(void) {
    Error error;
    ExecutorOptions options;
    Arena arena = {0};
    assert_ok(option_defaults(&executor_section, &options, &arena, &error));
    arena_free(&arena);
    return options;
}
