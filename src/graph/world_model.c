#include "graph/world_model.h"

#include "base/hash.h"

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

uint64_t world_series(const Problem *problem, uint64_t seed) {
    const Graph *graph = problem->graph;
    uint64_t hash = hash_bytes(seed_for(seed, "worlds", (uint64_t)graph->start), problem->targets,
                               sizeof(int) * problem->target_count);
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        double facts[] = {edge->u, edge->v, edge->length_m, edge->p_blocked};
        hash = hash_bytes(hash, facts, sizeof facts);
    }
    return hash;
}

void world_draw(const Graph *graph, Random *random, EdgeSet *blocked) {
    *blocked = (EdgeSet){0};
    for (int i = 0, index = 0; i < graph->edges.count; i++) {
        if (!edge_is_stochastic(&graph->edges.items[i]))
            continue;
        if (random_unit(random) < graph->edges.items[i].p_blocked)
            bits_add(blocked->words, index);
        index++;
    }
}
