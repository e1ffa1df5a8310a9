#include "graph/world_model.h"

#include "base/hash.h"

/* The chance that the edges of one cause, or those of none, are as the world has them. */
static double p_of_part(const Graph *graph, const Edge *const *edges, int count, int world,
                        int cause) {
    const Cause *shared =
        cause == NO_CAUSE ? &(Cause){"", (double[]){1}, 1} : &graph->causes.items[cause];
    double sum = 0, total = 0;
    for (int state = 0; state < shared->state_count; state++) {
        double p = shared->weights[state];
        total += p;
        for (int i = 0; i < count && p > 0; i++) {
            if ((edges[i]->p_given ? edges[i]->cause : NO_CAUSE) != cause)
                continue;
            Chances chances =
                chances_of(cause == NO_CAUSE ? edges[i]->p_blocked : edges[i]->p_given[state]);
            p *= world >> i & 1 ? chances.blocked : chances.open;
        }
        sum += p;
    }
    return sum / total;
}

void world_probabilities(const Graph *graph, double *probabilities) {
    const Edge *edges[32];
    int count = 0;
    for (int i = 0; i < graph->edges.count; i++)
        if (edge_is_stochastic(&graph->edges.items[i]))
            edges[count++] = &graph->edges.items[i];
    for (int world = 0; world < 1 << count; world++) {
        probabilities[world] = 1;
        for (int cause = NO_CAUSE; cause < graph->causes.count; cause++)
            probabilities[world] *= p_of_part(graph, edges, count, world, cause);
    }
}

/* The state in which the running sum of the weights passes `unit`; never one of weight 0. */
static int pick_state(const double *weights, int count, double unit) {
    int picked = 0;
    for (int state = 0; state < count && unit >= 0; state++) {
        picked = weights[state] > 0 ? state : picked;
        unit -= weights[state];
    }
    return picked;
}

SampledWorld world_sample(const Problem *problem, const Knowledge *known, uint64_t series,
                          int number) {
    const Causes *causes = &problem->causes;
    SampledWorld world = {.seed = hash_mix(series + hash_mix((uint64_t)number + 1))};
    Random draw = {~world.seed};
    for (int cause = 0; cause < causes->count; cause++) {
        int first = causes->first_state[cause];
        world.states[cause] =
            (int16_t)pick_state(&belief_or_prior(causes, &known->belief)->weights[first],
                                causes->first_state[cause + 1] - first, random_unit(&draw));
    }
    problem_spend(problem, 10 + causes->state_count);
    return world;
}

void world_p_blocked_range(const Causes *causes, const uint64_t *possible, const Dependence *edge,
                           double range[2]) {
    range[0] = 1;
    range[1] = 0;
    for (int first = causes->first_state[edge->cause], state = first;
         state < causes->first_state[edge->cause + 1]; state++) {
        double p_blocked = edge->p_given[state - first];
        range[0] = bits_has(possible, state) && p_blocked < range[0] ? p_blocked : range[0];
        range[1] = bits_has(possible, state) && p_blocked > range[1] ? p_blocked : range[1];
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
    int states[MOST_CAUSES];
    for (int cause = 0; cause < graph->causes.count; cause++)
        states[cause] = pick_state(graph->causes.items[cause].weights,
                                   graph->causes.items[cause].state_count, random_unit(random));
    for (int i = 0, index = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        if (!edge_is_stochastic(edge))
            continue;
        if (random_unit(random) <
            (edge->p_given ? edge->p_given[states[edge->cause]] : edge->p_blocked))
            bits_add(blocked->words, index);
        index++;
    }
}
