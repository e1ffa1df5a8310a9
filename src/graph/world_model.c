#include "graph/world_model.h"

/* Each stochastic edge doubles the worlds so far. */
void world_probabilities(const Graph *graph, double *probabilities) {
    probabilities[0] = 1;
    for (int i = 0, worlds = 1; i < graph->edges.count; i++) {
        if (!edge_is_stochastic(&graph->edges.items[i]))
            continue;
        Chances chances = world_first_chances(&graph->edges.items[i]);
        for (int world = 0; world < worlds; world++) {
            probabilities[worlds + world] = probabilities[world] * chances.blocked;
            probabilities[world] *= chances.open;
        }
        worlds *= 2;
    }
}

uint64_t world_draw(const Graph *graph, Random *random) {
    uint64_t blocked = 0;
    for (int i = 0, index = 0; i < graph->edges.count; i++)
        if (edge_is_stochastic(&graph->edges.items[i]))
            blocked |= (uint64_t)(random_unit(random) < graph->edges.items[i].p_blocked) << index++;
    return blocked;
}
