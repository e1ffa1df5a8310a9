/* A bound for AO* as a C plug-in: the optimistic tour of the targets that are surely reachable.
 * It is admissible because those must be visited in every world, and no world has shorter paths.
 *
 *     cc -shared -fPIC -O2 -Iinclude examples/sure_tour.c -o sure_tour.so
 *     pcctp check-bound examples/figure-2.json --bound ./sure_tour.so
 *     pcctp solve examples/figure-2.json --planners aostar,aostar:./sure_tour.so
 */
#define PCCTP_PLUGIN_ABI 2
#include <pcctp/plugin.h>

static double bound_m(const pcctp_problem *problem, const pcctp_state *state) {
    bool sure[problem->target_count + 1]; /* a graph may have no targets */
    problem->reachable(problem, state->not_open, sure);
    for (int i = 0; i < problem->target_count; i++)
        sure[i] &= state->remaining[i];
    return problem->tour_m(problem, state->blocked, state->node, sure);
}

const pcctp_plugin pcctp_plugin_entry = {.abi = PCCTP_PLUGIN_ABI, .bound_m = bound_m};
