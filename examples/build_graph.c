/* Builds a graph in which one wind may block two crossings, solves it, and follows the policy on a
 * day when it does: cc build_graph.c $(pkg-config --cflags --libs pcctp) */
#include <pcctp/pcctp.h>
#include <stdio.h>

enum { NORTH_CROSSING, SOUTH_CROSSING, ALONG_THE_SHORE };

static int build(pcctp_graph **graph, pcctp_error *error) {
    const double calm_or_windy[] = {0.8, 0.2}, blocked_by_wind[] = {0, 1};
    return pcctp_graph_create(2, 0, graph, error) || pcctp_graph_add_target(*graph, 1, error) ||
           pcctp_graph_add_edge(*graph, 0, 1, 400, 0, error) ||
           pcctp_graph_add_edge(*graph, 0, 1, 450, 0, error) ||
           pcctp_graph_add_edge(*graph, 0, 1, 1000, 0, error) ||
           pcctp_graph_add_cause(*graph, "wind", calm_or_windy, 2, error) ||
           pcctp_graph_tie_edge(*graph, NORTH_CROSSING, 0, blocked_by_wind, 2, error) ||
           pcctp_graph_tie_edge(*graph, SOUTH_CROSSING, 0, blocked_by_wind, 2, error);
}

int main(void) {
    pcctp_error error;
    pcctp_graph *graph = NULL;
    pcctp_solver *solver = NULL;
    pcctp_policy *policy = NULL;
    pcctp_navigator *navigator = NULL;
    int failed = build(&graph, &error) || pcctp_solver_create(&solver, &error) ||
                 pcctp_solver_set(solver, "time_limit_s", 5, &error) ||
                 pcctp_solver_solve(solver, graph, &policy, &error) ||
                 pcctp_navigator_create(graph, policy, &navigator, &error);
    if (!failed)
        printf("%.1f m, gap %g\n", pcctp_policy_expected_cost_m(policy), pcctp_policy_gap(policy));
    for (int edge; !failed && (edge = pcctp_navigator_edge(navigator)) >= 0;) {
        int blocked = edge != ALONG_THE_SHORE;
        printf("edge %d is %s\n", edge, blocked ? "blocked" : "open");
        failed = pcctp_navigator_move(navigator, blocked, &error);
    }
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    pcctp_navigator_free(navigator);
    pcctp_policy_free(policy);
    pcctp_solver_free(solver);
    pcctp_graph_free(graph);
    return failed;
}
