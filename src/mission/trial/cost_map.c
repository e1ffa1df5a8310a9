#include "mission/trial/cost_map.h"

#include <string.h>

#include "mission/plane.h"

enum { SIDE = COST_MAP_SIDE_M, CELLS = SIDE * SIDE, NO_CELL = -1 };

/* Lowers the cells around `place` to their squared distance from it. */
static void stamp(CostMap *map, Point place) {
    int west = (int)clamp(place.x - COST_MAP_REACH_M + 1, 0, SIDE);
    int east = (int)clamp(place.x + COST_MAP_REACH_M + 1, 0, SIDE);
    int south = (int)clamp(place.y - COST_MAP_REACH_M + 1, 0, SIDE);
    int north = (int)clamp(place.y + COST_MAP_REACH_M + 1, 0, SIDE);
    for (int row = south; row < north; row++) {
        for (int column = west; column < east; column++) {
            float squared = (float)point_distance_squared(place, (Point){column, row});
            float *cell = &map->clearance_m[row][column];
            *cell = squared < *cell ? squared : *cell;
        }
    }
}

void cost_map_update(CostMap *map, const Obstacles *obstacles, Point boat) {
    map->corner = (Point){floor(boat.x) - (SIDE / 2.0 - 1), floor(boat.y) - (SIDE / 2.0 - 1)};
    map->empty = true;
    for (int i = 0; i < obstacles->count; i++)
        map->empty &= !obstacles->items[i].confirmed;
    if (map->empty)
        return;
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++)
            map->clearance_m[row][column] = (float)(COST_MAP_REACH_M * COST_MAP_REACH_M);
    for (int i = 0; i < obstacles->count; i++)
        if (obstacles->items[i].confirmed)
            stamp(map, point_minus(obstacles->items[i].position, map->corner));
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++)
            map->clearance_m[row][column] = sqrtf(map->clearance_m[row][column]);
}

double cost_map_clearance_m(const CostMap *map, Point point) {
    Point place = point_minus(point, map->corner);
    if (map->empty || !(place.x >= 0 && place.x < SIDE - 1 && place.y >= 0 && place.y < SIDE - 1))
        return COST_MAP_REACH_M;
    int column = (int)place.x, row = (int)place.y;
    double east = place.x - column, north = place.y - row;
    const float *lower = &map->clearance_m[row][column],
                *upper = &map->clearance_m[row + 1][column];
    return (1 - north) * ((1 - east) * lower[0] + east * lower[1]) +
           north * ((1 - east) * upper[0] + east * upper[1]);
}

/* A boat that is already inside the margin may leave it, but go no deeper. */
static bool is_in_sight(const CostMap *map, Point boat, Point point, double margin_m) {
    double least_m = fmin(margin_m, cost_map_clearance_m(map, boat)) - 0.05;
    int steps = 1 + (int)(2 * point_distance(boat, point));
    for (int i = 1; i <= steps; i++)
        if (cost_map_clearance_m(
                map, point_along(boat, point_minus(point, boat), (double)i / steps)) < least_m)
            return false;
    return true;
}

static Point cell_centre(const CostMap *map, int cell) {
    int row = cell / SIDE;
    return (Point){map->corner.x + cell % SIDE, map->corner.y + row};
}

/* A breadth-first wave from the boat's cell. Returns the cell it reaches that is nearest the goal.
 */
static int spread(const CostMap *map, int first, Point goal, double margin_m, int *came_from) {
    static const int steps[8][2] = {{1, 0}, {0, 1},  {-1, 0},  {0, -1},
                                    {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
    int queue[CELLS], count = 0, best = first;
    double least = INFINITY;
    memset(came_from, NO_CELL, CELLS * sizeof(int));
    came_from[first] = queue[count++] = first;
    for (int head = 0; head < count && least > 0.5; head++) {
        int cell = queue[head], row = cell / SIDE, column = cell % SIDE;
        double clearance_m = map->clearance_m[row][column];
        double squared = point_distance_squared(cell_centre(map, cell), goal);
        if (clearance_m >= margin_m && squared < least) {
            least = squared;
            best = cell;
        }
        double needed_m = fmin(margin_m, clearance_m);
        for (int i = 0; i < 8; i++) {
            int x = column + steps[i][0], y = row + steps[i][1], next = y * SIDE + x;
            if (x < 0 || x >= SIDE || y < 0 || y >= SIDE || came_from[next] != NO_CELL ||
                map->clearance_m[y][x] < needed_m)
                continue;
            came_from[next] = cell;
            queue[count++] = next;
        }
    }
    return best;
}

Point cost_map_aim(const CostMap *map, Point boat, Point goal, double margin_m) {
    if (map->empty || is_in_sight(map, boat, goal, margin_m))
        return goal;
    Point place = point_minus(boat, map->corner);
    int came_from[CELLS], first = (int)(lround(place.y) * SIDE + lround(place.x));
    int cell = spread(map, first, goal, margin_m, came_from);
    while (came_from[cell] != first && !is_in_sight(map, boat, cell_centre(map, cell), margin_m))
        cell = came_from[cell];
    return cell == first ? boat : cell_centre(map, cell);
}
