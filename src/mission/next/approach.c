#include "mission/next/approach.h"

static Point cell_position(const Waters *waters, int cell) {
    return position_of_spot(&waters->mask->grid, cell_centre(waters, cell));
}

static Status add_nodes(Approaches *approaches, const Graph *graph, bool *body_has_node,
                        Error *error) {
    static const bool no_paths[NETWORK_MOST_PLACES] = {false};
    const Waters *waters = &approaches->waters;
    const Grid *grid = &waters->mask->grid;
    for (int node = 0; node < graph->nodes.count; node++) {
        Point spot = spot_of_position(grid, graph->nodes.items[node].position);
        if (graph->epsg != grid->epsg || !spot_is_inside(grid, spot, 0) ||
            !(waters->flags[cell_of_spot(waters, spot)] & CELL_CERTAIN))
            return FAIL(error, PCCTP_BAD_INPUT,
                        "the plan does not lie on the certain water of its mask");
        body_has_node[waters->body_of[cell_of_spot(waters, spot)]] = true;
        TRY(network_add(&approaches->network, spot, no_paths, error));
    }
    return PCCTP_OK;
}

static Status find_water(const Waters *waters, Point boat, int *nearest, Error *error) {
    const Grid *grid = &waters->mask->grid;
    Point spot = spot_of_position(grid, boat);
    if (!spot_is_inside(grid, spot, 0))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the position is off the plan's mask; give the latitude first, with south and "
                    "west negative");
    double nearest_m = INFINITY;
    for (int cell = 0; cell < waters->cell_count; cell++) {
        double distance_m = waters->flags[cell] & CELL_WATER
                                ? point_distance(boat, cell_position(waters, cell))
                                : INFINITY;
        if (distance_m < nearest_m) {
            nearest_m = distance_m;
            *nearest = cell;
        }
    }
    nearest_m -= grid->pixel_m / 2;
    if (nearest_m > fmax(POSITION_SLACK_M, grid->pixel_m))
        return FAIL(error, PCCTP_BAD_INPUT, "the position is on land, %.0f m from the mask's water",
                    nearest_m);
    return PCCTP_OK;
}

static bool leads_to_a_node(const Waters *waters, const bool *body_has_node, int cell) {
    return (waters->flags[cell] & CELL_CERTAIN) && body_has_node[waters->body_of[cell]];
}

/* Moves `*cell` over any water to the nearest that has a node, and adds the way to the lead-in. */
static Status cross_doubtful_water(Approaches *approaches, const bool *body_has_node, int *cell,
                                   Error *error) {
    const Waters *waters = &approaches->waters;
    Flood *flood = &approaches->flood;
    Network *network = &approaches->network;
    FloodRules rules = {CELL_WATER, CELL_WATER, CELL_WATER, .limit = FLOOD_NO_LIMIT};
    if (!flood_from(flood, *cell, &rules))
        return FAIL_NO_MEMORY(error);
    int nearest = -1;
    for (int i = 0; i < waters->certain.count; i++) {
        int other = waters->certain.items[i];
        if (leads_to_a_node(waters, body_has_node, other) &&
            flood_cost(flood, other) < (nearest < 0 ? FLOOD_UNREACHED : flood_cost(flood, nearest)))
            nearest = other;
    }
    if (nearest < 0)
        return FAIL(error, PCCTP_BAD_INPUT, "no water joins the position to any site of the plan");
    if (!flood_trace(flood, nearest, &network->cells) ||
        !smooth_path(&network->smoother, waters, cell_centre(waters, nearest), &network->cells,
                     cell_centre(waters, *cell), CELL_WATER))
        return FAIL_NO_MEMORY(error);
    const SpotList *path = &network->smoother.path;
    for (int i = path->count - 1; i > 0; i--)
        if (!ARRAY_PUSH(&approaches->lead_in,
                        position_of_spot(&waters->mask->grid, path->items[i])))
            return FAIL_NO_MEMORY(error);
    approaches->over_doubtful = true;
    *cell = nearest;
    return PCCTP_OK;
}

static Status join(Approaches *approaches, const Graph *graph, Point boat, bool *body_has_node,
                   Error *error) {
    const Waters *waters = &approaches->waters;
    int cell = 0;
    TRY(add_nodes(approaches, graph, body_has_node, error));
    TRY(find_water(waters, boat, &cell, error));
    approaches->in_open_water = waters->flags[cell] & CELL_EXPOSED;
    if (!ARRAY_PUSH(&approaches->lead_in, boat))
        return FAIL_NO_MEMORY(error);
    if (!leads_to_a_node(waters, body_has_node, cell))
        TRY(cross_doubtful_water(approaches, body_has_node, &cell, error));
    return network_add(&approaches->network, cell_centre(waters, cell), NULL, error);
}

Status approaches_find(const Mask *mask, const RoadmapOptions *options, const Graph *graph,
                       Point boat, Approaches *approaches, Error *error) {
    *approaches = (Approaches){.network = {&approaches->waters, .flood = &approaches->flood}};
    TRY(waters_init(&approaches->waters, mask, options, error));
    bool *body_has_node = NEW(bool, approaches->waters.bodies.count);
    Status status = body_has_node && flood_init(&approaches->flood, &approaches->waters)
                        ? join(approaches, graph, boat, body_has_node, error)
                        : FAIL_NO_MEMORY(error);
    free(body_has_node);
    return status;
}

void approaches_free(Approaches *approaches) {
    network_free(&approaches->network);
    flood_free(&approaches->flood);
    waters_free(&approaches->waters);
    free(approaches->lead_in.items);
}

Status approach_trace(const Approaches *approaches, int node, PointList *way, Error *error) {
    const SafePath *path = approach_to(approaches, node);
    if (!ARRAY_RESERVE(way, way->count + approaches->lead_in.count + path->spot_count))
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < approaches->lead_in.count; i++)
        way->items[way->count++] = approaches->lead_in.items[i];
    for (int i = path->spot_count - 1; i > 0; i--)
        way->items[way->count++] = position_of_spot(&approaches->waters.mask->grid, path->spots[i]);
    return PCCTP_OK;
}
