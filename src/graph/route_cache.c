#include "graph/route_cache.h"

#include "base/pages.h"
#include "graph/world_model.h"

/* With more changes than this, growing a tree afresh is quicker than repairing it. */
enum { MOST_CHANGES = 256 };

/* Surcharges that follow the belief change every tree at every attempt. */
enum { MOST_EDGES_TO_FOLLOW_BELIEF = 256 };

enum { RUN_WORDS = 16 };

typedef struct {
    PathTree tree;
    uint64_t *open, *blocked; /* what was known when it was last brought up to date */
} CachedTree;

struct RouteCache {
    const Problem *problem;
    double *surcharge_m; /* NULL if optimistic */
    double caution;
    bool repairable;
    /* Whether surcharges follow the belief; and if so, the knowledge that they were last set for.
     */
    bool follows_belief;
    uint64_t surcharged_for[2][WORDS_FOR(MOST_EDGES_TO_FOLLOW_BELIEF)];
    CachedTree *trees; /* by root; all zeros until it is asked for */
    /* Room for every tree, handed out in turn, so that pages never used cost nothing. */
    unsigned char *memory, *unused;
};

static size_t tree_bytes(const Problem *problem) {
    size_t nodes = (size_t)problem->graph->nodes.count;
    return sizeof(double) * (2 * problem->edge_words + nodes + (nodes + 1) / 2);
}

static void set_surcharges(RouteCache *routes, const Knowledge *known) {
    const Problem *problem = routes->problem;
    for (int i = 0; i < problem->stochastic_count; i++) {
        if (knowledge_has(known, i))
            continue;
        double length_m = problem->graph->edges.items[problem->stochastic[i].edge].length_m;
        double failed_m = length_m * chances_failures_per_success(world_chances(problem, known, i));
        routes->surcharge_m[i] = isinf(routes->caution) ? INFINITY : routes->caution * failed_m;
        problem_spend(problem, 4 + problem->causes.state_count);
    }
}

static void follow_belief(RouteCache *routes, const Knowledge *known) {
    bool same = true;
    for (int word = 0; word < routes->problem->edge_words; word++) {
        same &= routes->surcharged_for[0][word] == known->open.words[word] &&
                routes->surcharged_for[1][word] == known->blocked.words[word];
        routes->surcharged_for[0][word] = known->open.words[word];
        routes->surcharged_for[1][word] = known->blocked.words[word];
    }
    if (!same)
        set_surcharges(routes, known);
}

/* Whether every edge changes any distance that it is added to; see path_tree_repair. */
static bool every_edge_counts(const RouteCache *routes) {
    const Problem *problem = routes->problem;
    double shortest_m = INFINITY, longest_m = 0;
    for (int i = 0; i < problem->first_arc[problem->graph->nodes.count]; i++) {
        const Arc *arc = &problem->arcs[i];
        double surcharge_m = routes->surcharge_m && arc->stochastic != NOT_STOCHASTIC
                                 ? routes->surcharge_m[arc->stochastic]
                                 : 0;
        shortest_m = fmin(shortest_m, arc->length_m);
        longest_m = fmax(longest_m, arc->length_m + (isinf(surcharge_m) ? 0 : surcharge_m));
    }
    return shortest_m > 1e-15 * longest_m * problem->graph->nodes.count;
}

static bool allocate(RouteCache *routes, const Problem *problem, double caution) {
    routes->problem = problem;
    routes->trees = NEW(CachedTree, problem->graph->nodes.count);
    routes->unused = routes->memory =
        pages_allocate(tree_bytes(problem) * problem->graph->nodes.count);
    if (caution > 0) {
        routes->surcharge_m = NEW(double, problem->stochastic_count);
        if (!routes->surcharge_m)
            return false;
        routes->caution = caution;
        routes->follows_belief = problem->causes.count > 0 && isfinite(caution) &&
                                 problem->stochastic_count <= MOST_EDGES_TO_FOLLOW_BELIEF;
        set_surcharges(routes, &(Knowledge){0});
    }
    routes->repairable = every_edge_counts(routes);
    return routes->trees && routes->memory;
}

Status route_cache_create(const Problem *problem, double caution, RouteCache **routes,
                          Error *error) {
    *routes = NEW(RouteCache, 1);
    if (*routes && allocate(*routes, problem, caution))
        return PCCTP_OK;
    route_cache_free(*routes);
    *routes = NULL;
    return FAIL_NO_MEMORY(error);
}

void route_cache_free(RouteCache *routes) {
    if (!routes)
        return;
    free(routes->surcharge_m);
    free(routes->trees);
    free(routes->memory);
    free(routes);
}

static void give_room(RouteCache *routes, CachedTree *cached) {
    const Problem *problem = routes->problem;
    cached->open = (uint64_t *)routes->unused;
    cached->blocked = cached->open + problem->edge_words;
    cached->tree.distance_m = (double *)(cached->blocked + problem->edge_words);
    cached->tree.first_edge = (int *)(cached->tree.distance_m + problem->graph->nodes.count);
    routes->unused += tree_bytes(problem);
}

static bool is_same_run(const uint64_t *cached, const EdgeSet *known, int first) {
    uint64_t differ = 0;
#pragma omp simd reduction(| : differ)
    for (int word = first; word < first + RUN_WORDS; word++)
        differ |= cached[word] ^ known->words[word];
    return !differ;
}

/* Lists the edges whose lengths differ from the tree's. Stops at MOST_CHANGES. */
static int list_changes(const RouteCache *routes, const CachedTree *cached, const Knowledge *known,
                        int changed[MOST_CHANGES]) {
    uint64_t open_matters = routes->surcharge_m ? ~(uint64_t)0 : 0;
    int count = 0, words = routes->problem->edge_words;
    for (int word = 0; word < words; word++) {
        /* Wide graphs have hundreds of words, and hardly any differ. */
        if (word % RUN_WORDS == 0 && word + RUN_WORDS <= words &&
            is_same_run(cached->blocked, &known->blocked, word) &&
            (!open_matters || is_same_run(cached->open, &known->open, word))) {
            word += RUN_WORDS - 1;
            continue;
        }
        uint64_t differ = (cached->blocked[word] ^ known->blocked.words[word]) |
                          (open_matters & (cached->open[word] ^ known->open.words[word]));
        for (; differ && count < MOST_CHANGES; differ &= differ - 1)
            changed[count++] = 64 * word + set_first(differ);
    }
    return count;
}

/* A tree stays right when more edges are blocked, as long as it uses none of them. */
static bool is_untouched(const Problem *problem, const PathTree *tree, const Knowledge *known,
                         const int *changed, int changed_count) {
    for (int i = 0; i < changed_count; i++) {
        int index = problem->stochastic[changed[i]].edge;
        const Edge *edge = &problem->graph->edges.items[index];
        if (!edges_has(&known->blocked, changed[i]) || tree->first_edge[edge->u] == index ||
            tree->first_edge[edge->v] == index)
            return false;
    }
    return true;
}

const PathTree *route_tree(RouteCache *routes, const Knowledge *known, int to) {
    const Problem *problem = routes->problem;
    CachedTree *cached = &routes->trees[to];
    int changed[MOST_CHANGES], count = MOST_CHANGES;
    if (cached->open)
        count = list_changes(routes, cached, known, changed);
    else
        give_room(routes, cached);
    problem_spend(problem, 4 + problem->edge_words / 3);
    if (count == 0)
        return &cached->tree;
    Metric metric = {problem, known, routes->surcharge_m};
    if (routes->follows_belief)
        follow_belief(routes, known);
    bool listed = count < MOST_CHANGES && !routes->follows_belief;
    if (!listed || !is_untouched(problem, &cached->tree, known, changed, count)) {
        if (listed && routes->repairable)
            path_tree_repair(metric, changed, count, &cached->tree);
        else
            path_tree_grow(metric, to, NULL, &cached->tree);
    }
    for (int i = 0; i < (listed ? count : problem->edge_words); i++) {
        int word = listed ? changed[i] / 64 : i;
        cached->open[word] = known->open.words[word];
        cached->blocked[word] = known->blocked.words[word];
    }
    return &cached->tree;
}

double route_distance_m(RouteCache *routes, const Knowledge *known, int from, int to) {
    return route_tree(routes, known, to)->distance_m[from];
}

int route_next_edge(RouteCache *routes, const Knowledge *known, int from, int to) {
    return route_tree(routes, known, to)->first_edge[from];
}

int route_nearest(RouteCache *routes, const Knowledge *known, int from, TargetSet targets) {
    int nearest = routes->problem->graph->start;
    double nearest_m = INFINITY;
    FOR_EACH_TARGET (target, targets) {
        int node = routes->problem->targets[target];
        double distance_m = route_distance_m(routes, known, from, node);
        if (distance_m < nearest_m) {
            nearest_m = distance_m;
            nearest = node;
        }
    }
    return nearest;
}
