#include "support/small_graphs.h"

#include "base/random.h"
#include "graph/causes.h"
#include "support/testing.h"

static void grow_to(Graph *graph, int node) {
    Error error;
    while (graph->nodes.count <= node)
        assert_ok(graph_add_node(graph, (Node){0}, &error));
}

Graph *graph_from_text(const char *edges, const char *targets) {
    Error error;
    Graph *graph;
    assert_ok(graph_create(&graph, &error));
    grow_to(graph, 0);
    for (char *end; *edges; edges = end) {
        Edge edge = {.u = (int)strtol(edges, &end, 10)};
        edge.v = (int)strtol(end + 1, &end, 10);
        edge.length_m = strtod(end + 1, &end);
        edge.p_blocked = *end == ':' ? strtod(end + 1, &end) : 0;
        grow_to(graph, edge.u > edge.v ? edge.u : edge.v);
        assert_ok(graph_add_edge(graph, edge, &error));
    }
    for (char *end; *targets; targets = end) {
        int node = (int)strtol(targets, &end, 10);
        grow_to(graph, node);
        assert_ok(graph_add_target(graph, node, &error));
    }
    return graph;
}

static double random_length(Random *random, int style) {
    if (random_below(random, 8) == 0)
        return 0;
    if (style == 0)
        return 1 + random_below(random, 3);
    return style == 1 ? pow(10, random_between(random, -3, 7)) : random_between(random, 10, 1000);
}

static double random_probability(Random *random) {
    static const double extremes[] = {1e-9, 1 - 1e-9, 0.5, 0.001};
    int pick = random_below(random, 16);
    return pick < COUNT_OF(extremes) ? extremes[pick] : random_between(random, 0.02, 0.98);
}

Graph *random_graph(uint64_t seed, int most_nodes, int most_targets, int most_stochastic) {
    Random random = {seed_for(seed, "graph", 0)};
    Error error;
    Graph *graph = graph_from_text("", "");
    int nodes = 2 + random_below(&random, most_nodes - 1), style = random_below(&random, 4);
    grow_to(graph, nodes - 1);
    graph->start = random_below(&random, nodes);
    int edges = nodes - 1 + random_below(&random, 2 * nodes);
    int stochastic = 1 + random_below(&random, most_stochastic);
    for (int i = 0; i < edges; i++) {
        /* The first edges make a tree, so that stochastic ones among them are often in series. */
        Edge edge = {.u = i + 1 < nodes ? i + 1 : random_below(&random, nodes),
                     .length_m = random_length(&random, style)};
        edge.v = random_below(&random, i + 1 < nodes ? i + 1 : nodes);
        if (random_below(&random, edges - i) < stochastic) {
            edge.p_blocked = random_probability(&random);
            stochastic--;
        } else if (random_below(&random, 6) == 0) {
            edge.p_blocked = 1;
        }
        assert_ok(graph_add_edge(graph, edge, &error));
    }
    for (int i = random_below(&random, 20) ? most_targets : 0; i > 0; i--)
        assert_ok(graph_add_target(graph, random_below(&random, nodes), &error));
    return graph;
}

static void add_random_cause(Graph *graph, const char *name, Random *random) {
    Error error;
    double weights[4] = {1}, total = 0;
    int count = 1 + random_below(random, 4);
    for (int i = 0; i < count; i++)
        total += weights[i] =
            i > 0 && random_below(random, 5) == 0 ? 0 : random_between(random, 0.05, 1);
    for (int i = 0; i < count; i++)
        weights[i] /= total;
    assert_ok(graph_add_cause(graph, (Cause){name, weights, count}, &error));
}

Graph *random_graph_with_causes(uint64_t seed, int most_nodes, int most_targets,
                                int most_stochastic) {
    Graph *graph = random_graph(seed, most_nodes, most_targets, most_stochastic);
    if (seed % 2 == 0)
        return graph;
    Error error;
    Random random = {seed_for(seed, "causes", 0)};
    add_random_cause(graph, "wind", &random);
    add_random_cause(graph, "level", &random);
    for (int i = 0; i < graph->edges.count; i++) {
        if (!edge_is_stochastic(&graph->edges.items[i]) || random_below(&random, 6) == 0)
            continue;
        int cause = random_below(&random, 4) == 0;
        double p_given[4];
        for (int state = 0; state < 4; state++)
            p_given[state] = random_below(&random, 3) ? random_below(&random, 2)
                                                      : random_between(&random, 0.02, 0.98);
        assert_ok(graph_tie_edge(graph, i, cause, p_given, graph->causes.items[cause].state_count,
                                 &error));
    }
    return graph;
}

Graph *open_water_graph(uint64_t seed, int targets, double most_p) {
    Error error;
    Random random = {seed_for(seed, "open water", 0)};
    Graph *graph = graph_from_text("", "");
    graph->has_positions = true;
    for (int node = 1; node <= targets; node++) {
        Point position = {random_between(&random, -1000, 1000), random_between(&random, 0, 1000)};
        assert_ok(graph_add_node(graph, (Node){.position = position}, &error));
        assert_ok(graph_add_target(graph, node, &error));
        for (int other = 0; other < node; other++) {
            Edge edge = {other, node, point_distance(position, graph->nodes.items[other].position),
                         .p_blocked = random_between(&random, 0, most_p)};
            assert_ok(graph_add_edge(graph, edge, &error));
        }
    }
    return graph;
}

int property_cases(int usual) {
    return getenv("PCCTP_TEST_LONG") ? 100 * usual : usual;
}

void contestant_open(Contestant *contestant, const char *name, const Graph *graph) {
    static const PlannerOptions planner_options = {.timeout_s = 10};
    Error error;
    contestant->options = (SolverOptions){.memory_limit_mib = 256};
    assert_ok(problem_init(&contestant->problem, graph, &error));
    assert_ok(
        planner_open(name, &contestant->options, &planner_options, &contestant->planner, &error));
    assert_ok(planner_prepare(&contestant->planner, &contestant->problem, (Stop){0}, &error));
}

void contestant_close(Contestant *contestant) {
    planner_close(&contestant->planner);
    problem_free(&contestant->problem);
}

void assert_route(const char *name, const Graph *graph, uint64_t world, const char *expected) {
    Error error;
    Contestant contestant;
    contestant_open(&contestant, name, graph);
    Route route = {0};
    assert_ok(drive_in_world(&contestant.planner, &(EdgeSet){{world}}, &route, &error));
    Text nodes = {0};
    text_format(&nodes, "%d", graph->start);
    for (int i = 0; i < route.moves.count; i++) {
        Move move = route.moves.items[i];
        text_format(&nodes, move.blocked ? " (%d)" : " %d",
                    edge_other_end(&graph->edges.items[move.edge], move.from));
    }
    assert_string_equal(text_string(&nodes), expected);
    text_free(&nodes);
    free(route.moves.items);
    contestant_close(&contestant);
}

Status drive_in_world(Planner *planner, const EdgeSet *world, Route *route, Error *error) {
    const Problem *problem = planner->problem;
    Referee referee = {planner, problem, route, 0};
    Voyage voyage;
    voyage_begin(problem, &voyage);
    for (int idle_moves = 0, edge; !state_is_final(problem, &voyage.state);) {
        TRY(referee_ask(&referee, &voyage.state, &voyage, &idle_moves, &edge, error));
        bool blocked = state_is_ambiguous(problem, &voyage.state, edge) &&
                       edges_has(world, problem->stochastic_of[edge]);
        TRY(referee_move(&referee, &voyage, edge, blocked, error));
    }
    route->length_m = voyage.driven_m;
    return PCCTP_OK;
}
