#include "evaluate/evaluation.h"
#include "fuzz/fuzz.h"
#include "json/graph_json.h"

static void solve_if_small(const Graph *graph) {
    if (graph->targets.count > 5 || graph_count_stochastic(graph) > 5)
        return;
    const char *names[] = {"pcctp", "tsp", "greedy", "cr", "aostar"};
    SolverOptions options = {.memory_limit_mib = 64};
    Error error;
    RefereeOptions referee = {0};
    Lineup *lineup;
    Evaluation evaluation;
    insist(!lineup_open((StringList){names, COUNT_OF(names)},
                        (LineupOptions){&options, NULL, &referee, 0, NULL}, &lineup, &error));
    insist(!evaluate_graph(lineup, graph, (Stop){0}, &evaluation, &error));
    for (int i = 0; i < evaluation.outcome_count; i++)
        insist(evaluation.outcomes[i].cost.mean_m * (1 + 1e-9) + 1e-300 >=
               evaluation.outcomes[0].cost.mean_m);
    evaluation_free(&evaluation);
    lineup_close(lineup);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Graph *graph, *again;
    if (!accepted(graph_parse((const char *)data, size, &graph, &error), &error))
        return 0;
    Text written = {0};
    graph_format(graph, &written);
    insist(!graph_parse(written.data, written.length, &again, &error));
    solve_if_small(again);
    text_free(&written);
    graph_free(again);
    graph_free(graph);
    return 0;
}
