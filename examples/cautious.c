/* A planner as a C plug-in: like `tsp`, but it shuns edges that are more likely blocked than open,
 * for as long as every remaining target can be reached without them.
 *
 *     cc -shared -fPIC -O2 -Iinclude examples/cautious.c -o cautious.so
 *     pcctp solve examples/figure-2.json --planners tsp,./cautious.so
 */
#define PCCTP_PLUGIN_ABI 2
#include <pcctp/plugin.h>

static int decide(const pcctp_problem *problem, const pcctp_state *state, void *memory) {
    (void)memory;
    bool unlikely[problem->edge_count], reachable[problem->target_count];
    for (int i = 0; i < problem->edge_count; i++)
        unlikely[i] = problem->p_blocked(problem, i) > 0.5;

    const bool *closed = unlikely;
    problem->reachable(problem, unlikely, reachable);
    for (int i = 0; i < problem->target_count; i++)
        if (state->remaining[i] && !reachable[i])
            closed = state->blocked;

    int goal = problem->tour_goal(problem, closed, state->node, state->remaining);
    return problem->next_edge(problem, closed, state->node, goal);
}

const pcctp_plugin pcctp_plugin_entry = {.abi = PCCTP_PLUGIN_ABI, .decide = decide};
