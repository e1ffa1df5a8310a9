#include "mission/trial/shore.h"

#include "mission/plane.h"

/* In pixels from the north-west corner, held to just outside the grid so that it fits an int. */
static Point grid_place(const Grid *grid, Point point) {
    double x = (point.x - grid->west_m) / grid->pixel_m;
    double y = (grid->north_m - point.y) / grid->pixel_m;
    return (Point){x < -1            ? -1
                   : x > grid->width ? grid->width + 1
                                     : x,
                   y < -1             ? -1
                   : y > grid->height ? grid->height + 1
                                      : y};
}

static long pixel_index(const Grid *grid, int column, int row) {
    bool inside = column >= 0 && column < grid->width && row >= 0 && row < grid->height;
    return inside ? (long)row * grid->width + column : -1;
}

long shore_pixel(const Shore *shore, Point point) {
    Point place = grid_place(&shore->grid, point);
    return pixel_index(&shore->grid, (int)floor(place.x), (int)floor(place.y));
}

static int land_at(const Shore *shore, int column, int row) {
    long index = pixel_index(&shore->grid, column, row);
    return index < 0 || shore->is_land[index];
}

/* Floods each pixel that the segment touches or nearly touches. */
static void flood_along(Shore *shore, Point from, Point to) {
    double step_m = shore->grid.pixel_m / 10;
    Point ahead = unit_towards(from, to), left = {-ahead.y, ahead.x};
    int steps = (int)(point_distance(from, to) / step_m);
    for (int i = 0; i <= steps; i++) {
        for (int side = -1; side <= 1; side++) {
            Point point = point_along(point_along(from, ahead, i * step_m), left, side * step_m);
            long index = shore_pixel(shore, point);
            if (index >= 0)
                shore->is_land[index] = false;
        }
    }
}

static Status check_on_mask(const Shore *shore, const Graph *graph, Error *error) {
    bool inside = graph->epsg == shore->grid.epsg;
    for (int i = 0; i < graph->nodes.count; i++)
        inside &= shore_pixel(shore, graph->nodes.items[i].position) >= 0;
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        if (edge->path_count < 2)
            return FAIL(error, PCCTP_BAD_INPUT, "edge %d of the policy's graph has no path", i);
        for (int j = 0; j < edge->path_count; j++)
            inside &= shore_pixel(shore, edge->path[j]) >= 0;
    }
    return inside ? PCCTP_OK
                  : FAIL(error, PCCTP_BAD_INPUT, "the policy's graph does not lie on the mask");
}

Status shore_create(const Mask *mask, const Graph *graph, double land_below, Shore *shore,
                    Error *error) {
    *shore = (Shore){.grid = mask->grid};
    TRY(check_on_mask(shore, graph, error));
    long count = (long)mask->grid.width * mask->grid.height;
    shore->is_land = NEW(uint8_t, count);
    if (!shore->is_land)
        return FAIL_NO_MEMORY(error);
    for (long i = 0; i < count; i++)
        shore->is_land[i] = mask->probability[i] < (float)land_below;
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        for (int j = 1; edge->kind == EDGE_PINCH && j < edge->path_count; j++)
            flood_along(shore, edge->path[j - 1], edge->path[j]);
    }
    return PCCTP_OK;
}

void shore_free(Shore *shore) {
    if (!shore)
        return;
    free(shore->is_land);
    *shore = (Shore){0};
}

/* The shore is the half-way contour between pixel centres, which rounds off the pixels' corners. */
double shore_clearance_m(const Shore *shore, Point point) {
    Point place = grid_place(&shore->grid, point);
    int column = (int)(place.x + 1.5) - 2, row = (int)(place.y + 1.5) - 2;
    double east = place.x - 0.5 - column, south = place.y - 0.5 - row;
    double upper =
        (1 - east) * land_at(shore, column, row) + east * land_at(shore, column + 1, row);
    double lower =
        (1 - east) * land_at(shore, column, row + 1) + east * land_at(shore, column + 1, row + 1);
    return (0.5 - ((1 - south) * upper + south * lower)) * shore->grid.pixel_m;
}

bool shore_is_near(const Shore *shore, Point point, double distance_m) {
    Point place = grid_place(&shore->grid, point);
    double reach = distance_m / shore->grid.pixel_m;
    int west = (int)floor(place.x - reach), east = (int)(place.x + reach);
    for (int row = (int)floor(place.y - reach); row <= (int)(place.y + reach); row++)
        for (int column = west; column <= east; column++)
            if (land_at(shore, column, row))
                return true;
    return false;
}
