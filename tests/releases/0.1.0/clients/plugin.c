/* A planner and a bound whose answers depend on every field of the plug-in interface. */
#include <math.h>
#include <stdlib.h>

#include <pcctp/plugin.h>

/* Keeps the set of edges that are more likely blocked than not. */
static int begin(pcctp_problem *problem) {
    pcctp_set *unlikely = problem->user = calloc(1, sizeof *unlikely);
    if (!unlikely)
        return 1;
    for (int i = 0; i < problem->edge_count; i++) {
        const pcctp_edge *edge = &problem->edges[i];
        if (edge->u >= problem->node_count || edge->v >= problem->node_count ||
            edge->length_m < problem->distance_m(problem, 0, edge->u, edge->v) - 1e-6)
            return 1;
        *unlikely |= edge->p_blocked > 0.5 ? edge->bit : 0;
    }
    return 0;
}

static void end(pcctp_problem *problem) {
    free(problem->user);
}

static int nearest(const pcctp_problem *problem, pcctp_set closed, const pcctp_state *state) {
    int goal = problem->start;
    double least_m = INFINITY;
    for (int i = 0; i < problem->target_count; i++) {
        double length_m = problem->distance_m(problem, closed, state->node, problem->targets[i]);
        if (state->remaining >> i & 1 && length_m < least_m) {
            least_m = length_m;
            goal = problem->targets[i];
        }
    }
    return goal;
}

/* Makes for the nearest target for three moves, counted in the memory's last byte, then tours. */
static int decide(const pcctp_problem *problem, const pcctp_state *state, void *memory) {
    unsigned char *moves = (unsigned char *)memory + PCCTP_MEMORY_BYTES - 1;
    pcctp_set closed = state->blocked | (*(pcctp_set *)problem->user & ~state->open);
    if (state->remaining & ~problem->reachable(problem, closed))
        closed = state->blocked;
    int goal = problem->tour_goal(problem, closed, state->node, state->remaining);
    if (*moves < 3) {
        ++*moves;
        goal = nearest(problem, closed, state);
    }
    return problem->next_edge(problem, closed, state->node, goal);
}

static double bound_m(const pcctp_problem *problem, const pcctp_state *state) {
    return problem->tour_m(problem, state->blocked, state->node,
                           state->remaining & problem->reachable(problem, ~state->open));
}

const pcctp_plugin pcctp_plugin_entry = {PCCTP_PLUGIN_ABI, decide, bound_m, begin, end};
