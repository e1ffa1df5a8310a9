#include "mission/trial/world.h"

#include "base/random.h"
#include "mission/plane.h"
#include "mission/trial/vehicle.h"

static const double reef_reach_m = 40; /* to each side of the edge */
static const double reef_spacing_m = 1.5;
static const double fairway_m = 5;     /* kept clear around nodes, and beside passable edges */
static const double stray_cell_m = 10; /* each such square holds one stray rock or none */
static const double largest_rock_m = 1.2;
static const double near_slack_m = 10; /* how far the boat moves before `near` is made again */

static bool is_rocky(const Plan *plan, int edge, const EdgeSet *blocked) {
    return plan_edge_is_blocked(plan, edge, blocked) &&
           plan->graph->edges.items[edge].kind != EDGE_WINDY;
}

/* Rocks must block their own edge and no other that the policy may drive. The fallback may drive
 * any, so of its edges only those that it takes in this world count. */
static void choose_edges_to_keep_clear(World *world, const Plan *plan, const EdgeSet *blocked,
                                       const PlannedRoute *route) {
    for (int i = 0; i < plan->graph->edges.count; i++)
        world->kept_clear[i] = plan->edges[i].expected_uses > 0 && !is_rocky(plan, i, blocked);
    for (int i = 0; i < route->edges.count; i++)
        world->kept_clear[route->edges.items[i]] = !is_rocky(plan, route->edges.items[i], blocked);
}

/* The distance to the nearest of those, up to the reach of a reef. */
static double room_for_rocks_m(const World *world, Point point) {
    double least_m = reef_reach_m;
    for (int i = 0; i < world->graph->edges.count; i++) {
        const Edge *edge = &world->graph->edges.items[i];
        if (!world->kept_clear[i])
            continue;
        for (int j = 1; j < edge->path_count; j++)
            least_m = fmin(least_m, distance_to_segment(point, edge->path[j - 1], edge->path[j]));
    }
    return least_m;
}

/* The place that is a share of the way along the edge, facing along it. */
static Pose along_edge(const Edge *edge, double share) {
    const Point *path = edge->path;
    double left_m = share * edge->length_m;
    int i = 0;
    for (; i < edge->path_count - 2 && left_m > point_distance(path[i], path[i + 1]); i++)
        left_m -= point_distance(path[i], path[i + 1]);
    Point ahead = unit_towards(path[i], path[i + 1]);
    return (Pose){point_along(path[i], ahead, fmin(left_m, point_distance(path[i], path[i + 1]))),
                  atan2(ahead.y, ahead.x)};
}

/* The middle of the edge, unless another shares that water and there is more room elsewhere. */
static Pose reef_site(const World *world, const Edge *edge) {
    static const double shares[] = {0.4, 0.6, 0.3, 0.7, 0.2, 0.8};
    Pose best = along_edge(edge, 0.5);
    for (int i = 0; i < COUNT_OF(shares); i++) {
        Pose site = along_edge(edge, shares[i]);
        if (room_for_rocks_m(world, site.position) > room_for_rocks_m(world, best.position))
            best = site;
    }
    return best;
}

/* A line of rocks across the edge, out to each shore. */
static Status lay_reef(World *world, const Edge *edge, Random *random, Error *error) {
    Pose site = reef_site(world, edge);
    Point ahead = unit_at_angle(site.heading_rad), left = {-ahead.y, ahead.x};
    for (int side = -1; side <= 1; side += 2) {
        for (int i = side > 0; i * reef_spacing_m <= reef_reach_m; i++) {
            Point place = point_along(site.position, left, side * i * reef_spacing_m);
            if (shore_clearance_m(world->shore, place) < -reef_spacing_m ||
                room_for_rocks_m(world, place) < fairway_m)
                break;
            place = point_along(place, ahead, random_between(random, -0.5, 0.5));
            if (!ARRAY_PUSH(&world->reefs,
                            (Rock){place, random_between(random, 0.6, largest_rock_m)}))
                return FAIL_NO_MEMORY(error);
        }
    }
    return PCCTP_OK;
}

Status world_create(const Plan *plan, const Shore *shore, const TrialOptions *options,
                    const EdgeSet *blocked, const PlannedRoute *route, uint64_t seed, World *world,
                    Error *error) {
    const Graph *graph = plan->graph;
    Random random = {seed};
    Point downstream = unit_at_angle(random_between(&random, 0, 2 * M_PI));
    *world = (World){.shore = shore,
                     .graph = graph,
                     .headwind = NEW(double, graph->edges.count),
                     .kept_clear = NEW(bool, graph->edges.count),
                     .current_m_s = point_along((Point){0, 0}, downstream, options->current_m_s),
                     .stray_seed = random_bits(&random),
                     .strays_per_m2 = options->rocks_per_hectare / 1e4,
                     .near_centre = {INFINITY, INFINITY}};
    if (!world->headwind || !world->kept_clear)
        return FAIL_NO_MEMORY(error);
    choose_edges_to_keep_clear(world, plan, blocked, route);
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        if (is_rocky(plan, i, blocked))
            TRY(lay_reef(world, edge, &random, error));
        else if (plan_edge_is_blocked(plan, i, blocked))
            world->headwind[i] = random_between(&random, options->blocked_headwind, 1);
        else if (edge->kind == EDGE_WINDY)
            world->headwind[i] = random_between(&random, 0, options->open_headwind);
    }
    return PCCTP_OK;
}

void world_free(World *world) {
    if (!world)
        return;
    free(world->reefs.items);
    free(world->near.items);
    free(world->headwind);
    free(world->kept_clear);
    *world = (World){0};
}

/* Strays are not stored: each square's rock follows from the seed and the square. */
static bool stray_in_cell(const World *world, long column, long row, Rock *rock) {
    Random random = {hash_mix(world->stray_seed + (uint64_t)column) + (uint64_t)row};
    if (random_unit(&random) >= world->strays_per_m2 * stray_cell_m * stray_cell_m)
        return false;
    rock->centre.x = ((double)column + random_unit(&random)) * stray_cell_m;
    rock->centre.y = ((double)row + random_unit(&random)) * stray_cell_m;
    rock->radius_m = random_between(&random, 0.3, largest_rock_m);
    for (int i = 0; i < world->graph->nodes.count; i++)
        if (point_distance(rock->centre, world->graph->nodes.items[i].position) < fairway_m)
            return false;
    return true;
}

Status world_follow(World *world, Point boat, Error *error) {
    if (point_distance(boat, world->near_centre) <= near_slack_m)
        return PCCTP_OK;
    double reach_m = CAMERA_RANGE_M + near_slack_m + largest_rock_m;
    world->near_centre = boat;
    world->near.count = 0;
    for (int i = 0; i < world->reefs.count; i++)
        if (point_distance(boat, world->reefs.items[i].centre) <= reach_m &&
            !ARRAY_PUSH(&world->near, world->reefs.items[i]))
            return FAIL_NO_MEMORY(error);
    long cells = lround(ceil(reach_m / stray_cell_m));
    long column = lround(floor(boat.x / stray_cell_m)), row = lround(floor(boat.y / stray_cell_m));
    Rock rock;
    for (long y = row - cells; y <= row + cells; y++)
        for (long x = column - cells; x <= column + cells; x++)
            if (stray_in_cell(world, x, y, &rock) && !ARRAY_PUSH(&world->near, rock))
                return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

double world_clearance_m(const World *world, Point point) {
    double least_m = shore_clearance_m(world->shore, point);
    for (int i = 0; i < world->near.count; i++) {
        const Rock *rock = &world->near.items[i];
        least_m = fmin(least_m, point_distance(point, rock->centre) - rock->radius_m);
    }
    return least_m;
}
