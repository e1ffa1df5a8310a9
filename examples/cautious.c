/* A planner as a C plug-in: like `tsp`, but it shuns edges that are more likely blocked than open,
 * for as long as every remaining target can be reached without them.
 *
 *     cc -shared -fPIC -O2 -Iinclude examples/cautious.c -o cautious.so
 *     pcctp solve examples/figure-2.json --planners tsp,./cautious.so
 */
#include <pcctp/plugin.h>

static int decide(const pcctp_problem *problem, const pcctp_state *state, void *memory) {
    (void)memory;
    pcctp_set unlikely = 0;
    for (int i = 0; i < problem->edge_count; i++)
        if (problem->edges[i].p_blocked > 0.5)
            unlikely |= problem->edges[i].bit;

    pcctp_set closed = state->blocked | (unlikely & ~state->open);
    if (state->remaining & ~problem->reachable(problem, closed))
        closed = state->blocked;

    int goal = problem->tour_goal(problem, closed, state->node, state->remaining);
    return problem->next_edge(problem, closed, state->node, goal);
}

const pcctp_plugin pcctp_plugin_entry = {.abi = PCCTP_PLUGIN_ABI, .decide = decide};
