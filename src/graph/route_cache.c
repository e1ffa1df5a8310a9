#include "graph/route_cache.h"

typedef struct {
    PathTree tree;
    bool grown;
    EdgeSet closed, used;
} CachedTree;

struct RouteCache {
    const Problem *problem;
    CachedTree *trees; /* by root */
    Arena arena;
};

/* Takes room for the worst case, so that no question can fail. Pages never used cost nothing. */
static bool allocate(RouteCache *routes, const Problem *problem) {
    routes->problem = problem;
    routes->trees = ARENA_NEW(&routes->arena, CachedTree, problem->graph->nodes.count);
    bool allocated = routes->trees;
    for (int root = 0; allocated && root < problem->graph->nodes.count; root++)
        allocated = path_tree_allocate(problem, &routes->arena, &routes->trees[root].tree);
    return allocated;
}

Status route_cache_create(const Problem *problem, RouteCache **routes, Error *error) {
    *routes = NEW(RouteCache, 1);
    if (*routes && allocate(*routes, problem))
        return PCCTP_OK;
    route_cache_free(*routes);
    *routes = NULL;
    return FAIL_NO_MEMORY(error);
}

void route_cache_free(RouteCache *routes) {
    if (routes)
        arena_free(&routes->arena);
    free(routes);
}

const Problem *route_cache_problem(const RouteCache *routes) {
    return routes->problem;
}

/* A tree stays right when more edges close, as long as it uses none of them. */
const PathTree *route_tree(RouteCache *routes, EdgeSet closed, int to) {
    CachedTree *cached = &routes->trees[to];
    if (!cached->grown || (cached->closed & ~closed) || (cached->used & closed)) {
        cached->used = path_tree_grow(routes->problem, to, closed, NULL, &cached->tree);
        cached->closed = closed;
        cached->grown = true;
    }
    return &cached->tree;
}

double route_distance_m(RouteCache *routes, EdgeSet closed, int from, int to) {
    return route_tree(routes, closed, to)->distance_m[from];
}

int route_next_edge(RouteCache *routes, EdgeSet closed, int from, int to) {
    return route_tree(routes, closed, to)->first_edge[from];
}

int route_nearest(RouteCache *routes, EdgeSet closed, int from, TargetSet targets) {
    int nearest = routes->problem->graph->start;
    for (double nearest_m = INFINITY; targets;) {
        int node = routes->problem->targets[set_pop(&targets)];
        double distance_m = route_distance_m(routes, closed, from, node);
        if (distance_m < nearest_m) {
            nearest_m = distance_m;
            nearest = node;
        }
    }
    return nearest;
}
