#include "pipeline/report/routes.h"

#include <string.h>

#include "courses/follower.h"
#include "graph/likeliest_world.h"
#include "graph/policy_check.h"
#include "graph/world_model.h"

/* Where the run kept no costs by world, this many are tried. */
enum { SAMPLED_WORLDS = 32 };

typedef struct {
    Problem problem;
    Follower policy, tsp;
    const double *policy_costs_m, *tsp_costs_m; /* by world, or NULL */
    double probabilities[1 << MOST_EDGES_FOR_WORLD_COSTS];
} Rivals;

/* Point `step` of the edge as it is driven from `from`. Without a path it has two. */
static Point point_of(const Graph *graph, const Edge *edge, int from, int step) {
    if (edge->path_count < 2)
        return graph->nodes.items[step ? edge_other_end(edge, from) : from].position;
    return edge->path[edge->u == from ? step : edge->path_count - 1 - step];
}

static bool trace(const Graph *graph, const Edge *edge, int from, bool blocked,
                  DrivenRoute *route) {
    int count = edge->path_count < 2 ? 2 : edge->path_count, first = route->points.count;
    double left_m = blocked ? 0 : INFINITY;
    for (int i = 1; blocked && i < count; i++)
        left_m +=
            point_distance(point_of(graph, edge, from, i - 1), point_of(graph, edge, from, i)) / 2;
    Point at = point_of(graph, edge, from, 0);
    bool added = ARRAY_PUSH(&route->points, at);
    for (int i = 1; added && i < count && left_m > 0; i++) {
        Point to = point_of(graph, edge, from, i);
        double step_m = point_distance(at, to), share = fmin(left_m / step_m, 1);
        at = (Point){at.x + share * (to.x - at.x), at.y + share * (to.y - at.y)};
        left_m -= step_m;
        added = ARRAY_PUSH(&route->points, at);
    }
    for (int i = route->points.count - 2; added && blocked && i >= first; i--) {
        Point passed = route->points.items[i];
        added = ARRAY_PUSH(&route->points, passed);
    }
    return added;
}

/* Replaces the route. */
static Status drive(const Follower *follower, const EdgeSet *world, DrivenRoute *route,
                    Error *error) {
    const Problem *problem = follower->problem;
    route->length_m = route->points.count = route->blocked.count = 0;
    State state;
    problem_first_state(problem, &state);
    for (Bookmark bookmark = {0}; !state_is_final(problem, &state);) {
        int index = follower_next_edge(follower, &state, &bookmark);
        const Edge *edge = &problem->graph->edges.items[index];
        bool blocked = state_is_ambiguous(problem, &state, index) &&
                       edges_has(world, problem->stochastic_of[index]);
        if (!trace(problem->graph, edge, state.node, blocked, route) ||
            (blocked && !ARRAY_PUSH(&route->blocked, index)))
            return FAIL_NO_MEMORY(error);
        route->length_m += edge->length_m;
        state_attempt(problem, &state, index, blocked);
    }
    return PCCTP_OK;
}

static Status drive_both(const Rivals *rivals, const EdgeSet *world, WorldRoutes *routes,
                         Error *error) {
    routes->probability = rivals->tsp_costs_m ? rivals->probabilities[world->words[0]] : NAN;
    routes->blocked_count = 0;
    FOR_EACH_EDGE (index, &rivals->problem, world)
        routes->blocked_count++;
    TRY(drive(&rivals->policy, world, &routes->policy, error));
    return drive(&rivals->tsp, world, &routes->tsp, error);
}

static uint64_t weightiest_world(const Rivals *rivals) {
    uint64_t best = 0;
    double most_m = -INFINITY;
    for (uint64_t world = 0; world < bit(rivals->problem.stochastic_count); world++) {
        double probability = rivals->probabilities[world];
        double share_m = probability * (rivals->tsp_costs_m[world] - rivals->policy_costs_m[world]);
        if (probability > 0 && share_m > most_m) {
            most_m = share_m;
            best = world;
        }
    }
    return best;
}

static Status best_sampled_world(const Rivals *rivals, WorldRoutes *scratch, EdgeSet *best,
                                 Error *error) {
    Random random = {seed_for(world_series(&rivals->problem, 0), "maps", 0)};
    double most_m = -INFINITY;
    for (int i = 0; i < SAMPLED_WORLDS; i++) {
        EdgeSet world;
        world_draw(rivals->problem.graph, &random, &world);
        TRY(drive_both(rivals, &world, scratch, error));
        if (scratch->tsp.length_m - scratch->policy.length_m > most_m) {
            most_m = scratch->tsp.length_m - scratch->policy.length_m;
            *best = world;
        }
    }
    return PCCTP_OK;
}

static Status compare(Rivals *rivals, RouteComparison *comparison, Error *error) {
    WorldRoutes *usual = &comparison->worlds[0], *telling = &comparison->worlds[1];
    EdgeSet likeliest, other = {0};
    usual->choice =
        world_likeliest(&rivals->problem, &likeliest) ? "The likeliest world" : "A likely world";
    if (rivals->tsp_costs_m) {
        world_probabilities(rivals->problem.graph, rivals->probabilities);
        other.words[0] = weightiest_world(rivals);
        telling->choice = "The world that adds most to the saving";
    } else {
        TRY(best_sampled_world(rivals, telling, &other, error));
        telling->choice = "The largest saving in a sample of worlds";
    }
    comparison->count = memcmp(&likeliest, &other, sizeof other) == 0 ? 1 : 2;
    TRY(drive_both(rivals, &likeliest, usual, error));
    return drive_both(rivals, &other, telling, error);
}

static Status open_rivals(const Graph *graph, const Outcome *own, const Outcome *tsp,
                          Rivals *rivals, Error *error) {
    Problem *problem = &rivals->problem;
    TRY(problem_init(problem, graph, error));
    /* Reading a run checks less than following a policy needs. */
    TRY(policy_check(graph, own->policy, error));
    TRY(follower_init(&rivals->policy, problem, own->policy, error));
    rivals->policy_costs_m = own->world_costs_m;
    rivals->tsp_costs_m = tsp->world_costs_m;
    rivals->tsp.problem = problem;
    TourStyle style = tour_style_optimistic(problem, tsp->heuristic_tours ? 0 : SIZE_MAX);
    return tour_finder_create(problem, style, &rivals->tsp.tours, error);
}

Status routes_compare(const Study *study, const InstanceRecord *instance,
                      RouteComparison *comparison, Error *error) {
    *comparison = (RouteComparison){0};
    const Outcome *own = &instance->evaluation.outcomes[study->pcctp];
    const Outcome *tsp = &instance->evaluation.outcomes[study->tsp];
    if (!instance->graph->has_positions || !own->policy || tsp->other_model)
        return PCCTP_OK;
    Rivals rivals = {0};
    Status status = open_rivals(instance->graph, own, tsp, &rivals, error);
    if (status == PCCTP_OK)
        status = compare(&rivals, comparison, error);
    else if (status != PCCTP_NO_MEMORY)
        status = PCCTP_OK; /* a policy that is too large to check, or fails, is only not drawn */
    follower_free(&rivals.policy);
    follower_free(&rivals.tsp);
    problem_free(&rivals.problem);
    return status;
}

void routes_free(RouteComparison *comparison) {
    for (int i = 0; i < COUNT_OF(comparison->worlds); i++) {
        WorldRoutes *world = &comparison->worlds[i];
        free(world->policy.points.items);
        free(world->policy.blocked.items);
        free(world->tsp.points.items);
        free(world->tsp.blocked.items);
    }
}
