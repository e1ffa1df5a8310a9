#include "roadmap/network.h"

/* Smoothing keeps to open water, or it would undo the search's care for the shore. Around a cell
 * of the margin that the path has to use, it may use the margin as well. */
static bool open_margin_around(Network *network, int centre) {
    Waters *waters = network->waters;
    if (waters->flags[centre] & CELL_OPEN)
        return true;
    int radius = (int)pixels_in(waters, waters->options.shore_margin_m) + 1;
    Window window = window_around(waters, centre, radius);
    for (int row = window.top; row <= window.bottom; row++)
        for (int column = window.left; column <= window.right; column++) {
            int cell = cell_at(waters, column, row);
            if ((waters->flags[cell] & (CELL_CERTAIN | CELL_OPEN | CELL_MARKED)) != CELL_CERTAIN)
                continue;
            if (!ARRAY_PUSH(&network->marked, cell))
                return false;
            waters->flags[cell] |= CELL_MARKED;
        }
    return true;
}

static void close_margin(Network *network) {
    while (network->marked.count > 0)
        network->waters->flags[network->marked.items[--network->marked.count]] &=
            (uint8_t)~CELL_MARKED;
}

static inline bool is_sheltered(void *context, int column, int row) {
    const Waters *waters = context;
    return !(waters->flags[cell_at(waters, column, row)] & CELL_EXPOSED);
}

static bool set_path(Network *network, SafePath *path, const Point *spots, int count) {
    Waters *waters = network->waters;
    path->length_m = spots_length(spots, count) * waters->mask->grid.pixel_m;
    for (int i = 1; i < count && !path->windy && waters->options.wind != WIND_NONE; i++)
        path->windy = !line_visit(spots[i - 1], spots[i], 0, is_sheltered, waters);
    path->spots = arena_copy(&network->arena, spots, sizeof(Point) * (size_t)count);
    path->spot_count = count;
    return path->spots;
}

/* Sets the path if it is a straight line, which needs no flood. */
static bool try_straight(Network *network, Place from, Place to, SafePath *path) {
    bool done = open_margin_around(network, from.cell) && open_margin_around(network, to.cell);
    if (done && line_keeps_to(network->waters, from.spot, to.spot, CELL_OPEN | CELL_MARKED))
        done = set_path(network, path, (Point[]){from.spot, to.spot}, 2);
    close_margin(network);
    return done;
}

bool network_surely_windy(Network *network, Place earlier, Place later) {
    Waters *waters = network->waters;
    if (waters->options.wind == WIND_NONE ||
        waters->body_of[earlier.cell] != waters->body_of[later.cell])
        return false;
    SafePath path = {0};
    return (waters->flags[earlier.cell] | waters->flags[later.cell]) & CELL_EXPOSED ||
           (try_straight(network, earlier, later, &path) && path.windy);
}

static bool follow_flood(Network *network, Place from, Place to, SafePath *path) {
    bool done = flood_trace(network->flood, from.cell, &network->cells);
    for (int i = 0; done && i < network->cells.count; i++)
        done = open_margin_around(network, network->cells.items[i]);
    done = done && smooth_path(&network->smoother, network->waters, from.spot, &network->cells,
                               to.spot, CELL_OPEN | CELL_MARKED);
    close_margin(network);
    return done &&
           set_path(network, path, network->smoother.path.items, network->smoother.path.count);
}

static bool join_to_earlier(Network *network, Place place, const bool *wanted, SafePath *paths) {
    const Waters *waters = network->waters;
    int goals[NETWORK_MOST_PLACES], hidden[NETWORK_MOST_PLACES], count = 0;
    for (int i = 0; i < network->places.count; i++) {
        Place earlier = network->places.items[i];
        paths[i] = (SafePath){.length_m = INFINITY};
        if ((wanted && !wanted[i]) || waters->body_of[earlier.cell] != waters->body_of[place.cell])
            continue;
        if (!try_straight(network, earlier, place, &paths[i]))
            return false;
        if (!paths[i].spots) {
            goals[count] = earlier.cell;
            hidden[count++] = i;
        }
    }
    FloodRules rules = {.onto = CELL_CERTAIN,
                        .through = CELL_CERTAIN,
                        .beside = CELL_CERTAIN,
                        .shore_penalty = waters->options.shore_penalty,
                        .limit = FLOOD_NO_LIMIT,
                        .goals = goals,
                        .goal_count = count};
    if (count > 0 && !flood_from(network->flood, place.cell, &rules))
        return false;
    for (int i = 0; i < count; i++)
        if (flood_cost(network->flood, goals[i]) != FLOOD_UNREACHED &&
            !follow_flood(network, network->places.items[hidden[i]], place, &paths[hidden[i]]))
            return false;
    return true;
}

Status network_add(Network *network, Point spot, const bool *wanted, Error *error) {
    int count = network->places.count;
    if (count == NETWORK_MOST_PLACES)
        return FAIL(error, PCCTP_OVER_LIMIT,
                    "more than the limit of %d sites and pinch ends; if the mask is speckled, "
                    "lower graph.certain_water or raise graph.speck_area_m2",
                    NETWORK_MOST_PLACES);
    Place place = {spot, cell_of_spot(network->waters, spot)};
    if (!ARRAY_RESERVE(&network->paths, network->paths.count + count + 1) ||
        !join_to_earlier(network, place, wanted, network->paths.items + network->paths.count) ||
        !ARRAY_PUSH(&network->places, place))
        return FAIL_NO_MEMORY(error);
    network->paths.count += count;
    return PCCTP_OK;
}

int network_find(const Network *network, Point spot) {
    for (int i = 0; i < network->places.count; i++)
        if (point_distance(network->places.items[i].spot, spot) < 1e-6)
            return i;
    return -1;
}

void network_free(Network *network) {
    free(network->places.items);
    free(network->paths.items);
    arena_free(&network->arena);
    free(network->cells.items);
    free(network->marked.items);
    smoother_free(&network->smoother);
}
