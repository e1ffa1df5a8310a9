#include "support/brute_force.h"

#include "support/testing.h"

typedef struct {
    double cost_m[BRUTE_MOST_NODES];
    bool known;
} Layer;

struct BruteForce {
    const Graph *graph;
    unsigned targets;
    int stochastic_count;
    double *chances; /* by world */
    Layer *layers;   /* by unvisited targets and knowledge */
};

BruteForce *brute_force_create(const Graph *graph) {
    BruteForce *brute = NEW(BruteForce, 1);
    require(brute && graph->nodes.count <= BRUTE_MOST_NODES);
    *brute = (BruteForce){.graph = graph, .stochastic_count = graph_count_stochastic(graph)};
    for (int i = 0; i < graph->targets.count; i++)
        brute->targets |= 1U << graph->targets.items[i];
    brute->layers = NEW(Layer, (size_t)pow(3, brute->stochastic_count) << graph->targets.count);
    brute->chances = NEW(double, 1U << brute->stochastic_count);
    require(brute->layers && brute->chances);
    for (unsigned world = 0; world < 1U << brute->stochastic_count; world++)
        brute->chances[world] = world_chance(graph, world);
    return brute;
}

void brute_force_free(BruteForce *brute) {
    free(brute->layers);
    free(brute->chances);
    free(brute);
}

static unsigned stochastic_bit(const Graph *graph, int edge) {
    int before = 0;
    for (int i = 0; i < edge; i++)
        before += edge_is_stochastic(&graph->edges.items[i]);
    return edge_is_stochastic(&graph->edges.items[edge]) ? 1U << before : 0;
}

static unsigned nodes_in_reach(const Graph *graph, unsigned blocked) {
    unsigned reached = 1U << graph->start;
    for (int pass = 0; pass < graph->nodes.count; pass++) {
        for (int i = 0; i < graph->edges.count; i++) {
            const Edge *edge = &graph->edges.items[i];
            unsigned ends = 1U << edge->u | 1U << edge->v;
            if (edge->p_blocked < 1 && (ends & reached) && !(stochastic_bit(graph, i) & blocked))
                reached |= ends;
        }
    }
    return reached;
}

static Layer *layer_at(BruteForce *brute, unsigned unvisited, unsigned open, unsigned blocked) {
    size_t index = 0;
    for (int i = 0; i < brute->stochastic_count; i++)
        index = 3 * index + (open >> i & 1) + 2 * (size_t)(blocked >> i & 1);
    for (int i = 0; i < brute->graph->targets.count; i++)
        index = 2 * index + (unvisited >> brute->graph->targets.items[i] & 1);
    return &brute->layers[index];
}

static double chance_of(const BruteForce *brute, unsigned open, unsigned blocked) {
    unsigned unknown = ((1U << brute->stochastic_count) - 1) & ~(open | blocked), more = 0;
    double chance = 0;
    do {
        chance += brute->chances[blocked | more];
        more = (more - unknown) & unknown;
    } while (more);
    return chance;
}

static void fill_layer(BruteForce *brute, Layer *layer, unsigned unvisited, unsigned open,
                       unsigned blocked) {
    const Graph *graph = brute->graph;
    for (int node = 0; node < graph->nodes.count; node++)
        layer->cost_m[node] = INFINITY;
    if (!(unvisited & nodes_in_reach(graph, blocked)))
        layer->cost_m[graph->start] = 0;
    layer->known = true;
    double if_open[32], if_blocked[32], either = chance_of(brute, open, blocked);
    for (int i = 0; i < brute->stochastic_count; i++) {
        if_open[i] = chance_of(brute, open | 1U << i, blocked & ~(1U << i)) / either;
        if_blocked[i] = chance_of(brute, open & ~(1U << i), blocked | 1U << i) / either;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (int arc = 0; arc < 2 * graph->edges.count; arc++) {
            const Edge *edge = &graph->edges.items[arc / 2];
            int from = arc % 2 ? edge->u : edge->v, to = arc % 2 ? edge->v : edge->u;
            unsigned self = stochastic_bit(graph, arc / 2);
            if (edge->p_blocked >= 1 || (self & blocked) || (unvisited >> from & 1))
                continue;
            double cost_m = brute_force_cost_m(brute, to, unvisited, open | self, blocked);
            if (self & ~open)
                cost_m = if_open[__builtin_ctz(self)] * cost_m +
                         if_blocked[__builtin_ctz(self)] *
                             brute_force_cost_m(brute, from, unvisited, open, blocked | self);
            changed |= edge->length_m + cost_m < layer->cost_m[from];
            layer->cost_m[from] = fmin(layer->cost_m[from], edge->length_m + cost_m);
        }
    }
}

double brute_force_cost_m(BruteForce *brute, int node, unsigned unvisited, unsigned open,
                          unsigned blocked) {
    unvisited &= ~(1U << node);
    Layer *layer = layer_at(brute, unvisited, open, blocked);
    if (layer->known)
        return layer->cost_m[node];
    for (unsigned self = 1; self < 1U << brute->stochastic_count; self *= 2) {
        if ((open | blocked) & self)
            continue;
        if (chance_of(brute, open, blocked | self) == 0)
            return brute_force_cost_m(brute, node, unvisited, open | self, blocked);
        if (chance_of(brute, open | self, blocked) == 0)
            return brute_force_cost_m(brute, node, unvisited, open, blocked | self);
    }
    fill_layer(brute, layer, unvisited, open, blocked);
    return layer->cost_m[node];
}

double brute_force_optimum_m(BruteForce *brute) {
    return brute_force_cost_m(brute, brute->graph->start, brute->targets, 0, 0);
}

double brute_force_privileged_m(BruteForce *brute, unsigned world) {
    unsigned all = (1U << brute->stochastic_count) - 1;
    return brute_force_cost_m(brute, brute->graph->start, brute->targets, all & ~world, world);
}

/* With the causes before `cause` in the given states. */
static double chance_given(const Graph *graph, unsigned world, int cause, int *states) {
    double chance = cause == graph->causes.count;
    for (int i = 0; cause < graph->causes.count && i < graph->causes.items[cause].state_count;
         i++) {
        states[cause] = i;
        chance +=
            graph->causes.items[cause].weights[i] * chance_given(graph, world, cause + 1, states);
    }
    for (int i = 0; cause == graph->causes.count && i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        double p_blocked = edge->p_given ? edge->p_given[states[edge->cause]] : edge->p_blocked;
        if (stochastic_bit(graph, i))
            chance *= stochastic_bit(graph, i) & world ? p_blocked : 1 - p_blocked;
    }
    return chance;
}

double world_chance(const Graph *graph, unsigned world) {
    return chance_given(graph, world, 0, (int[MOST_CAUSES]){0});
}
