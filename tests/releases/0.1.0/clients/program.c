/* Calls every function of the library, and prints what it is told.
 *
 *     program solve GRAPH POLICY
 *     program start POLICY PROGRESS     drives until it has been held up for 2000 s, and saves
 *     program resume POLICY PROGRESS    restores, and drives home; every attempt is blocked */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <pcctp/executor.h>
#include <pcctp/pcctp.h>

static pcctp_error error;

static void check(pcctp_status status) {
    if (status == PCCTP_OK)
        return;
    fprintf(stderr, "pcctp %s: %s\n", pcctp_version(), error.message);
    exit(1);
}

static void solve(const char *graph_path, const char *policy_path) {
    pcctp_graph *graph;
    pcctp_policy *policy;
    printf("bad graph: status %d\n", pcctp_graph_parse("{", &graph, NULL));
    check(pcctp_graph_read(graph_path, &graph, &error));
    check(pcctp_solve(graph, 0, 256, &policy, &error));
    check(pcctp_policy_write(graph, policy, policy_path, &error));
    printf("cost %.3f, bound %.3f, optimal %d\n", pcctp_policy_expected_cost_m(policy),
           pcctp_policy_lower_bound_m(policy), pcctp_policy_is_optimal(policy));
    pcctp_policy_free(policy);
    pcctp_graph_free(graph);
}

static void drive(pcctp_executor *executor, int most_held_s) {
    int count, edge = -1, held_s = 0;
    pcctp_phase phase = PCCTP_FINISHED;
    pcctp_position boat = pcctp_executor_path(executor, &count)[0];
    for (int time_s = 0; time_s < 100000 && held_s < most_held_s; time_s++) {
        check(pcctp_executor_update(executor, time_s, boat, &error));
        if (edge != pcctp_executor_edge(executor) || phase != pcctp_executor_phase(executor)) {
            phase = pcctp_executor_phase(executor);
            printf("%d s: last verdict %d, ", time_s, pcctp_executor_verdict(executor, edge));
            edge = pcctp_executor_edge(executor);
            printf("edge %d, phase %d, %.1f s left\n", edge, phase,
                   pcctp_executor_time_left_s(executor));
        }
        if (phase == PCCTP_FINISHED)
            return;
        held_s += phase == PCCTP_ATTEMPTING;
        if (phase != PCCTP_ATTEMPTING)
            boat = pcctp_executor_path(executor, &count)[1];
    }
}

static void execute(int resuming, const char *policy_path, const char *progress_path) {
    pcctp_executor *executor;
    check(pcctp_executor_open(policy_path, &executor, &error));
    const char *names[] = {"speed_m_s", "time_factor", "time_margin_s", "arrival_radius_m",
                           "corridor_m"};
    for (int i = 0; i < 5; i++)
        check(pcctp_executor_set(executor, names[i], 2 + i, &error));
    if (resuming)
        check(pcctp_executor_restore(executor, progress_path, &error));
    drive(executor, resuming ? 100000 : 2000);
    if (!resuming)
        check(pcctp_executor_save(executor, progress_path, &error));
    printf("EPSG:%d\n", pcctp_executor_epsg(executor));
    for (int i = 0; pcctp_executor_site_name(executor, i); i++)
        printf("%s: visited %d\n", pcctp_executor_site_name(executor, i),
               pcctp_executor_site_visited(executor, i));
    pcctp_executor_close(executor);
}

int main(int argc, char **argv) {
    if (argc != 4)
        return 2;
    if (strcmp(argv[1], "solve") == 0)
        solve(argv[2], argv[3]);
    else
        execute(strcmp(argv[1], "resume") == 0, argv[2], argv[3]);
    return 0;
}
