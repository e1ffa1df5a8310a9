#include "base/random.h"
#include "roadmap/internal.h"
#include "roadmap/smooth.h"

/* The lake is the group of bodies, joined by pinch points, that has the most certain water. */
static int find_lake(Roadmap *roadmap) {
    const Waters *waters = &roadmap->waters;
    int *areas = roadmap->group_areas = NEW(int, waters->bodies.count), lake = 0;
    if (!areas)
        return -1;
    for (int body = 0; body < waters->bodies.count; body++) {
        int group = roadmap->pinches.group_of_body[body];
        if (!waters->bodies.items[body].speck)
            areas[group] += waters->bodies.items[body].cell_count;
        lake = areas[group] > areas[lake] ? group : lake;
    }
    return lake;
}

/* Appends the cells of `from` that lie in the lake, outside specks, and have the flag. */
static bool select_cells(const Roadmap *roadmap, int lake, const CellList *from, int flag,
                         CellList *selected) {
    const Waters *waters = &roadmap->waters;
    for (int i = 0; i < from->count; i++) {
        int cell = from->items[i];
        if ((waters->flags[cell] & (flag | CELL_DOUBTFUL)) == flag &&
            roadmap->pinches.group_of_body[waters->body_of[cell]] == lake &&
            !ARRAY_PUSH(selected, cell))
            return false;
    }
    return true;
}

static bool list_site_cells(Roadmap *roadmap) {
    const Waters *waters = &roadmap->waters;
    int lake = find_lake(roadmap);
    return lake >= 0 &&
           select_cells(roadmap, lake, &waters->certain, CELL_CERTAIN, &roadmap->target_cells) &&
           select_cells(roadmap, lake, &waters->near_land, CELL_CERTAIN, &roadmap->start_cells) &&
           (roadmap->start_cells.count > 0 ||
            select_cells(roadmap, lake, &waters->certain, CELL_RIM, &roadmap->start_cells));
}

static Status prepare(Roadmap *roadmap, const Mask *mask, const RoadmapOptions *options,
                      Error *error) {
    TRY(waters_init(&roadmap->waters, mask, options, error));
    if (!flood_init(&roadmap->flood, &roadmap->waters))
        return FAIL_NO_MEMORY(error);
    TRY(pinches_find(&roadmap->waters, &roadmap->flood, roadmap->stop, &roadmap->pinches, error));
    return list_site_cells(roadmap) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status roadmap_create(const Mask *mask, const RoadmapOptions *options, Stop stop, Roadmap **roadmap,
                      Error *error) {
    *roadmap = NEW(Roadmap, 1);
    if (!*roadmap)
        return FAIL_NO_MEMORY(error);
    (*roadmap)->stop = stop;
    Status status = prepare(*roadmap, mask, options, error);
    if (status != PCCTP_OK) {
        roadmap_free(*roadmap);
        *roadmap = NULL;
    }
    return status;
}

void roadmap_free(Roadmap *roadmap) {
    if (!roadmap)
        return;
    waters_free(&roadmap->waters);
    flood_free(&roadmap->flood);
    pinches_free(&roadmap->pinches);
    fetch_index_free(roadmap->fetch);
    shelter_free(&roadmap->shelter);
    free(roadmap->group_areas);
    free(roadmap->target_cells.items);
    free(roadmap->start_cells.items);
    free(roadmap);
}

static Point position_of_cell(const Waters *waters, int cell) {
    return position_of_spot(&waters->mask->grid, cell_centre(waters, cell));
}

Status roadmap_sample_sites(const Roadmap *roadmap, uint64_t seed, int target_count, Point *sites,
                            Error *error) {
    if (target_count >= roadmap->target_cells.count)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the lake has %d pixels of certain water, too few for a start and %d targets",
                    roadmap->target_cells.count, target_count);
    Random random = {seed};
    for (int placed = 0; placed <= target_count;) {
        const CellList *cells = placed == 0 ? &roadmap->start_cells : &roadmap->target_cells;
        int cell = cells->items[random_below(&random, cells->count)], same = 0;
        sites[placed] = position_of_cell(&roadmap->waters, cell);
        while (point_distance(sites[same], sites[placed]) > 0)
            same++;
        placed += same == placed;
    }
    return PCCTP_OK;
}

bool roadmap_holds_site(const Roadmap *roadmap, Point position) {
    const Grid *grid = &roadmap->waters.mask->grid;
    Point spot = spot_of_position(grid, position);
    return spot_is_inside(grid, spot, 0) &&
           line_keeps_to(&roadmap->waters, spot, spot, CELL_CERTAIN);
}

/* The centre of the nearest rim cell that has none of the flags `shunned`, and is not on a speck
 * that leads nowhere. */
static Point nearest_rim(const Roadmap *roadmap, Point point, int shunned) {
    const Waters *waters = &roadmap->waters;
    Point nearest = {INFINITY, INFINITY};
    double nearest_m = INFINITY;
    for (int i = 0; i < waters->certain.count; i++) {
        int cell = waters->certain.items[i];
        if ((waters->flags[cell] & (CELL_RIM | shunned)) != CELL_RIM ||
            roadmap->group_areas[roadmap->pinches.group_of_body[waters->body_of[cell]]] == 0)
            continue;
        Point centre = position_of_cell(waters, cell);
        double distance_m = point_distance(centre, point);
        if (distance_m < nearest_m) {
            nearest_m = distance_m;
            nearest = centre;
        }
    }
    return nearest;
}

Point roadmap_nearest_water(const Roadmap *roadmap, Point point) {
    if (roadmap_holds_site(roadmap, point))
        return point;
    Point off_specks = nearest_rim(roadmap, point, CELL_DOUBTFUL);
    return point_distance(off_specks, point) <= roadmap->waters.options.snap_m
               ? off_specks
               : nearest_rim(roadmap, point, 0);
}

Status roadmap_read_wind(RoadmapOptions *options, const WindOptions *wind, WindRecord **record,
                         Error *error) {
    *record = NULL;
    if (wind->path.count == 0) {
        if (options->wind != WIND_RECORD && wind->forecast_years.count == 0)
            return PCCTP_OK;
        return FAIL(error, PCCTP_BAD_INPUT, "%s needs a record of the wind; set wind.path",
                    options->wind == WIND_RECORD ? "graph.wind = record" : "wind.forecast_years");
    }
    if (options->wind == WIND_FIXED || options->wind == WIND_NONE ||
        options->wind_cause == CAUSE_NESTED)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "wind.path is set, but %s is for where there is no record",
                    options->wind == WIND_FIXED  ? "graph.wind = fixed"
                    : options->wind == WIND_NONE ? "graph.wind = none"
                                                 : "graph.wind_cause = nested");
    options->wind = WIND_RECORD;
    return wind_record_read(wind, record, error);
}
