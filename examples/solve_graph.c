/* The solver as a library: cc solve_graph.c $(pkg-config --cflags --libs pcctp) */
#include <pcctp/pcctp.h>
#include <stdio.h>

int main(int argc, char **argv) {
    pcctp_error error = {"usage: solve_graph GRAPH POLICY"};
    pcctp_graph *graph = NULL;
    pcctp_policy *policy = NULL;
    int failed = argc != 3 || pcctp_graph_read(argv[1], &graph, &error) ||
                 pcctp_solve(graph, 60, 1024, &policy, &error) ||
                 pcctp_policy_write(graph, policy, argv[2], &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("%.1f m, %s\n", pcctp_policy_expected_cost_m(policy),
               pcctp_policy_is_optimal(policy) ? "optimal" : "not proven");
    pcctp_policy_free(policy);
    pcctp_graph_free(graph);
    return failed;
}
