#include "graph/likeliest_world.h"

#include "graph/world_model.h"

enum { MOST_EDGES_TO_LIST = 12 };

static uint64_t likeliest_of_all(const Problem *problem) {
    double probabilities[1 << MOST_EDGES_TO_LIST];
    world_probabilities(problem->graph, probabilities);
    uint64_t best = 0;
    for (uint64_t world = 1; world < bit(problem->stochastic_count); world++)
        best = probabilities[world] > probabilities[best] ? world : best;
    return best;
}

/* The log of the chance that a cause's edges are as they most likely are in state `typical`. */
static double log_chance(const Problem *problem, int cause, int typical) {
    const Cause *shared = &problem->graph->causes.items[cause];
    double total = -INFINITY;
    for (int state = 0; state < shared->state_count; state++) {
        double sum = log(shared->weights[state]);
        for (int i = 0; i < problem->stochastic_count && isfinite(sum); i++) {
            const Dependence *edge = causes_of(&problem->causes, i);
            if (!edge || edge->cause != cause)
                continue;
            Chances chances = chances_of(edge->p_given[state]);
            sum += log(edge->p_given[typical] > 0.5 ? chances.blocked : chances.open);
        }
        if (isfinite(sum))
            total = fmax(total, sum) + log1p(exp(-fabs(total - sum)));
    }
    return total;
}

static int most_typical_state(const Problem *problem, int cause) {
    int best = 0;
    double most = -INFINITY;
    for (int state = 0; state < problem->graph->causes.items[cause].state_count; state++) {
        double chance = log_chance(problem, cause, state);
        best = chance > most ? state : best;
        most = fmax(most, chance);
    }
    return best;
}

bool world_likeliest(const Problem *problem, EdgeSet *blocked) {
    *blocked = (EdgeSet){0};
    if (problem->causes.count > 0 && problem->stochastic_count <= MOST_EDGES_TO_LIST) {
        blocked->words[0] = likeliest_of_all(problem);
        return true;
    }
    int states[MOST_CAUSES] = {0};
    for (int cause = 0; cause < problem->causes.count; cause++)
        states[cause] = most_typical_state(problem, cause);
    for (int i = 0; i < problem->stochastic_count; i++) {
        const Dependence *edge = causes_of(&problem->causes, i);
        if ((edge ? edge->p_given[states[edge->cause]] : problem->stochastic[i].p_blocked) > 0.5)
            bits_add(blocked->words, i);
    }
    return problem->causes.count == 0;
}
