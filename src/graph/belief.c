#include "graph/belief.h"

#include <float.h>
#include <string.h>

#include "graph/causes.h"

/* A state that is possible keeps at least this weight, however long the evidence against it. */
static const double least_weight = 1e-200;

static void normalise(const Causes *causes, Belief *belief, int cause) {
    int first = causes->first_state[cause], end = causes->first_state[cause + 1];
    double total = 0;
    for (int state = first; state < end; state++) {
        if (belief->weights[state] < least_weight)
            belief->weights[state] = bits_has(belief->possible, state) ? least_weight : 0;
        total += belief->weights[state];
    }
    double scale = 1 / total;
    for (int state = first; state < end; state++)
        belief->weights[state] *= scale;
}

static void set_prior(Causes *causes, const Graph *graph) {
    causes->prior->informed = true;
    for (int cause = 0; cause < causes->count; cause++) {
        const Cause *given = &graph->causes.items[cause];
        for (int i = 0; i < given->state_count; i++) {
            if (given->weights[i] > 0)
                bits_add(causes->prior->possible, causes->state_count);
            causes->prior->weights[causes->state_count++] = given->weights[i];
        }
        causes->first_state[cause + 1] = causes->state_count;
        normalise(causes, causes->prior, cause);
    }
}

bool causes_init(Causes *causes, const Graph *graph, int stochastic_count, Arena *arena) {
    *causes = (Causes){0};
    if (!graph_has_causes(graph))
        return true;
    causes->count = graph->causes.count;
    causes->prior = ARENA_NEW(arena, Belief, 1);
    causes->of = ARENA_NEW(arena, const Dependence *, stochastic_count);
    Dependence *dependences = ARENA_NEW(arena, Dependence, stochastic_count);
    if (!causes->prior || !causes->of || !dependences)
        return false;
    set_prior(causes, graph);
    for (int i = 0, index = -1; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        index += edge_is_stochastic(edge);
        if (!edge_is_stochastic(edge) || !edge->p_given)
            continue;
        Dependence *dependence = &dependences[index];
        *dependence = (Dependence){edge->cause, .p_given = edge->p_given};
        for (int state = 0; state < graph->causes.items[edge->cause].state_count; state++) {
            if (edge->p_given[state] > 0)
                bits_add(dependence->may_block, causes->first_state[edge->cause] + state);
            if (edge->p_given[state] < 1)
                bits_add(dependence->may_open, causes->first_state[edge->cause] + state);
        }
        causes->of[index] = dependence;
    }
    return true;
}

void belief_copy(const Causes *causes, Belief *to, const Belief *from) {
    to->informed = from->informed;
    if (!from->informed)
        return;
    memcpy(to->possible, from->possible, sizeof to->possible);
    memcpy(to->weights, from->weights, sizeof(double) * causes->state_count);
}

bool belief_observe(const Causes *causes, Belief *belief, const Dependence *edge, bool blocked) {
    if (!belief->informed)
        belief_copy(causes, belief, causes->prior);
    int first = causes->first_state[edge->cause], end = causes->first_state[edge->cause + 1];
    bool ruled_out = false;
    for (int state = first; state < end; state++) {
        double likelihood =
            blocked ? edge->p_given[state - first] : 1 - edge->p_given[state - first];
        if (likelihood == 0 && belief->weights[state] > 0) {
            bits_remove(belief->possible, state);
            ruled_out = true;
        }
        belief->weights[state] *= likelihood;
    }
    normalise(causes, belief, edge->cause);
    return ruled_out;
}

int belief_count_possible(const Causes *causes, const Belief *belief, int cause) {
    int count = 0;
    for (int state = causes->first_state[cause]; state < causes->first_state[cause + 1]; state++)
        count += bits_has(belief_or_prior(causes, belief)->possible, state);
    return count;
}

void belief_reveal(const Causes *causes, const Belief *before, int cause, int state,
                   Belief *after) {
    belief_copy(causes, after, belief_or_prior(causes, before));
    for (int other = causes->first_state[cause]; other < causes->first_state[cause + 1]; other++) {
        after->weights[other] = other == state;
        if (other != state)
            bits_remove(after->possible, other);
    }
}

double belief_p_blocked(const Causes *causes, const Belief *belief, const Dependence *edge) {
    int count = causes->first_state[edge->cause + 1] - causes->first_state[edge->cause];
    const double *weights = belief_weights(causes, belief, edge->cause);
    /* Four sums, so that no addition waits for the one before. */
    double sums[4] = {0};
    int state = 0;
    for (; state + 4 <= count; state += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += weights[state + lane] * edge->p_given[state + lane];
    for (; state < count; state++)
        sums[0] += weights[state] * edge->p_given[state];
    double p_blocked = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    return p_blocked < DBL_MIN           ? DBL_MIN
           : p_blocked < 1 - DBL_EPSILON ? p_blocked
                                         : 1 - DBL_EPSILON;
}
