#include "mission/next/joining.h"

#include "mission/next/approach.h"
#include "mission/next/retrace.h"
#include "roadmap/sight.h"

typedef struct {
    const Mission *mission;
    Point boat;
    const Sightings *sightings;
    Approaches approaches;
    Joining *joining;
} Joiner;

/* A node of a lower rank is better whatever its distance. */
typedef struct {
    int rank;
    double distance_m;
} Preference;

static bool is_better(Preference a, Preference b) {
    return isfinite(a.distance_m) && (isinf(b.distance_m) || a.rank < b.rank ||
                                      (a.rank == b.rank && a.distance_m < b.distance_m));
}

/* The point of a blocked edge that is nearest to the boat. */
typedef struct {
    int edge, segment;
    Point position;
} Foothold;

/* Its edge is NO_EDGE unless the boat is in the kind of water that blocks one, and close to it. */
static Foothold find_blocked_edge(const Joiner *joiner) {
    const Mission *mission = joiner->mission;
    const Problem *problem = plan_problem(mission->plan);
    Foothold nearest = {.edge = NO_EDGE};
    double nearest_m = INFINITY;
    FOR_EACH_EDGE (index, problem, &joiner->sightings->blocked) {
        const Edge *edge = &problem->graph->edges.items[problem->stochastic[index].edge];
        bool windy = edge->kind == EDGE_WINDY;
        if (!(windy ? joiner->approaches.in_open_water : joiner->approaches.over_doubtful))
            continue;
        for (int i = 0; i < edge->path_count - 1; i++) {
            Point on_edge = nearest_on_segment(joiner->boat, edge->path[i], edge->path[i + 1]);
            double distance_m = point_distance(joiner->boat, on_edge);
            if (distance_m < nearest_m &&
                distance_m <= (windy ? mission->model->wind_distance_m : POSITION_SLACK_M) &&
                line_stays_on_water(mission->mask, joiner->boat, on_edge,
                                    mission->model->land_below)) {
                nearest_m = distance_m;
                nearest = (Foothold){problem->stochastic[index].edge, i, on_edge};
            }
        }
    }
    return nearest;
}

/* How surely the boat set out from this end of the edge. */
static Status judge_end(const Joiner *joiner, int node, Preference *preference, Error *error) {
    const Plan *plan = joiner->mission->plan;
    bool unvisited = is_new_site(plan_problem(plan), joiner->sightings->visited, node);
    EdgeSet assumed_open;
    *preference =
        (Preference){0, point_distance(joiner->boat, plan->graph->nodes.items[node].position)};
    if (!unvisited && plan_retrace(plan, node, joiner->sightings, &assumed_open))
        return PCCTP_OK;
    preference->rank = unvisited ? 3 : plan->graph->nodes.items[node].name ? 1 : 2;
    TRY(navigator_place(plan->navigator, node, joiner->sightings, error));
    if (isinf(navigator_tour_m(plan->navigator)))
        preference->distance_m = INFINITY;
    return PCCTP_OK;
}

static Status turn_back(const Joiner *joiner, Foothold foothold, Error *error) {
    const Edge *edge = &joiner->mission->plan->graph->edges.items[foothold.edge];
    Joining *joining = joiner->joining;
    Preference first, last;
    TRY(judge_end(joiner, edge->u, &first, error));
    TRY(judge_end(joiner, edge->v, &last, error));
    bool onward = is_better(last, first);
    joining->node = onward ? edge->v : edge->u;
    joining->turns_back_on = foothold.edge;
    PointList *way = &joining->way;
    if (!ARRAY_RESERVE(way, edge->path_count + 2))
        return FAIL_NO_MEMORY(error);
    way->items[way->count++] = joiner->boat;
    way->items[way->count++] = foothold.position;
    for (int i = foothold.segment + onward; i > 0 && i < edge->path_count - 1; i += onward ? 1 : -1)
        way->items[way->count++] = edge->path[i];
    return PCCTP_OK;
}

static bool has_met_wind(const Joiner *joiner) {
    const Problem *problem = plan_problem(joiner->mission->plan);
    FOR_EACH_EDGE (index, problem, &joiner->sightings->blocked)
        if (problem->graph->edges.items[problem->stochastic[index].edge].kind == EDGE_WINDY)
            return true;
    return false;
}

/* NO_NODE unless the boat is as good as at one. */
static int node_at_hand(const Joiner *joiner) {
    int nearest = NO_NODE;
    double nearest_m = POSITION_SLACK_M;
    for (int node = 0; node < joiner->mission->plan->graph->nodes.count; node++)
        if (approach_to(&joiner->approaches, node)->length_m <= nearest_m) {
            nearest_m = approach_to(&joiner->approaches, node)->length_m;
            nearest = node;
        }
    return nearest;
}

/* Leaves NO_NODE if there is no way home from any. */
static Status choose_node(const Joiner *joiner, int *chosen, Error *error) {
    const Plan *plan = joiner->mission->plan;
    bool met_wind = has_met_wind(joiner);
    Preference best = {0, INFINITY};
    for (int node = 0; node < plan->graph->nodes.count; node++) {
        const SafePath *path = approach_to(&joiner->approaches, node);
        if (isinf(path->length_m))
            continue;
        TRY(navigator_place(plan->navigator, node, joiner->sightings, error));
        double tour_m = navigator_tour_m(plan->navigator);
        Preference preference = {path->windy,
                                 path->length_m + (path->windy && met_wind ? 0 : tour_m)};
        if (isfinite(tour_m) && is_better(preference, best)) {
            best = preference;
            *chosen = node;
        }
    }
    return PCCTP_OK;
}

static Status join(const Joiner *joiner, Error *error) {
    const Approaches *approaches = &joiner->approaches;
    Joining *joining = joiner->joining;
    joining->node = node_at_hand(joiner);
    Foothold foothold = find_blocked_edge(joiner);
    if (foothold.edge != NO_EDGE && (joining->node == NO_NODE || approaches->over_doubtful))
        return turn_back(joiner, foothold, error);
    bool at_hand = joining->node != NO_NODE;
    if (!at_hand)
        TRY(choose_node(joiner, &joining->node, error));
    if (joining->node == NO_NODE)
        return PCCTP_OK;
    joining->over_open_water = !at_hand && approach_to(approaches, joining->node)->windy;
    joining->over_doubtful_water = approaches->over_doubtful;
    Point node = joiner->mission->plan->graph->nodes.items[joining->node].position;
    return point_distance(joiner->boat, node) <= joiner->mission->boat->arrival_radius_m
               ? PCCTP_OK
               : approach_trace(approaches, joining->node, &joining->way, error);
}

Status joining_find(const Mission *mission, Point boat, const Sightings *sightings,
                    Joining *joining, Error *error) {
    *joining = (Joining){NO_NODE, .turns_back_on = NO_EDGE};
    Joiner joiner = {mission, boat, sightings, .joining = joining};
    Status status = approaches_find(mission->mask, mission->model, mission->plan->graph, boat,
                                    &joiner.approaches, error);
    if (status == PCCTP_OK)
        status = join(&joiner, error);
    approaches_free(&joiner.approaches);
    return status;
}
