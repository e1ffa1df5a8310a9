/* Referees a planner of this program's own beside the optimum, and then steps it through one world:
 * cc referee_planner.c $(pkg-config --cflags --libs pcctp) */
#include <pcctp/referee.h>
#include <stdio.h>

static int follow_tour(const pcctp_problem *problem, const pcctp_state *state, void *memory) {
    (void)memory;
    int goal = problem->tour_goal(problem, state->blocked, state->node, state->remaining);
    return problem->next_edge(problem, state->blocked, state->node, goal);
}

static int compare(const pcctp_graph *graph, pcctp_error *error) {
    const pcctp_plugin callbacks = {.abi = PCCTP_PLUGIN_ABI, .decide = follow_tour};
    const pcctp_planner planners[] = {{.name = "pcctp"}, {.name = "mine", .callbacks = &callbacks}};
    pcctp_referee *referee = NULL;
    int failed = pcctp_referee_create(NULL, planners, 2, 1, &referee, error) ||
                 pcctp_referee_evaluate(referee, graph, error);
    for (int i = 0; !failed && i < 2; i++) {
        const pcctp_outcome *outcome = pcctp_referee_outcome(referee, i);
        if (outcome->failure)
            printf("%s failed: %s\n", outcome->name, outcome->failure);
        else
            printf("%s: %.1f m, standard error %g m\n", outcome->name, outcome->expected_cost_m,
                   outcome->standard_error_m);
    }
    pcctp_referee_free(referee);
    return failed;
}

static int drive(const pcctp_graph *graph, pcctp_error *error) {
    pcctp_mission *mission;
    if (pcctp_mission_create(graph, &mission, error))
        return 1;
    const pcctp_progress *now = pcctp_mission_progress(mission);
    int failed = 0;
    while (!failed && !now->finished)
        failed = pcctp_mission_step(mission, follow_tour(now->problem, now->state, NULL), error);
    if (!failed)
        printf("world 0: %.1f m\n", now->driven_m);
    pcctp_mission_free(mission);
    return failed;
}

int main(int argc, char **argv) {
    pcctp_error error = {"usage: referee_planner GRAPH"};
    pcctp_graph *graph = NULL;
    int failed = argc != 2 || pcctp_graph_read(argv[1], &graph, &error) || compare(graph, &error) ||
                 drive(graph, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    pcctp_graph_free(graph);
    return failed;
}
