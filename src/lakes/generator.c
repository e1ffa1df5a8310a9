#include "lakes/generator.h"

#include <stdio.h>
#include <string.h>

#include "base/noise.h"
#include "geo/footprint.h"
#include "geo/gdal.h"
#include "lakes/outline.h"

#define ID_PREFIX "generated-"

enum { MOST_BASINS = 6, MOST_NUMBER = 1000000 };

/* Every lake is drawn at one place in the open water of Georgian Bay, clear of any real shore. */
enum { GENERATED_EPSG = 32617 };
static const Point origin = {510000, 5020000};

/* A ragged disc. */
typedef struct {
    Point centre;
    double radius_m;
    uint64_t shape;
} Blob;

typedef struct {
    Random random;
    Blob basins[MOST_BASINS];
    int parents[MOST_BASINS]; /* the basin that each one drains into */
    int count;
} Layout;

void generated_lake_id(int number, char id[LAKE_ID_SIZE]) {
    snprintf(id, LAKE_ID_SIZE, ID_PREFIX "%04d", number);
}

int generated_lake_number(const char *id) {
    if (strncmp(id, ID_PREFIX, strlen(ID_PREFIX)) != 0)
        return 0;
    char *end;
    long number = strtol(id + strlen(ID_PREFIX), &end, 10);
    return !*end && number > 0 && number <= MOST_NUMBER ? (int)number : 0;
}

static Point towards(Point from, double angle, double distance_m) {
    return (Point){from.x + distance_m * cos(angle), from.y + distance_m * sin(angle)};
}

static Blob blob_at(Point centre, double least_m, double most_m, Random *random) {
    double radius_m = random_between(random, least_m, most_m);
    return (Blob){centre, radius_m, random_bits(random)};
}

static double blob_reach_m(const Blob *blob, double angle) {
    double x = cos(angle), y = sin(angle);
    return blob->radius_m * exp(0.2 * noise_rough_at(blob->shape, 1.1 * x, 1.1 * y) +
                                0.025 * noise_at(blob->shape + 1, 7 * x, 7 * y));
}

/* A point at `share` of the way from the centre to the shore, in a random direction. */
static Point blob_point(const Blob *blob, double share, Random *random) {
    double angle = random_between(random, 0, 2 * M_PI);
    return towards(blob->centre, angle, share * blob_reach_m(blob, angle));
}

static void add_blob(const Blob *blob, OGRGeometryH polygons) {
    int corners = 12 + (int)(blob->radius_m / 4);
    OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
    for (int i = 0; i <= corners; i++) {
        double angle = 2 * M_PI * (i % corners) / corners;
        Point point = towards(blob->centre, angle, blob_reach_m(blob, angle));
        OGR_G_AddPoint_2D(ring, point.x, point.y);
    }
    OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon);
    OGR_G_AddGeometryDirectly(polygon, ring);
    OGR_G_AddGeometryDirectly(polygons, polygon);
}

/* A winding channel from one centre to the other. Widths are spread evenly on a log scale. */
static void add_narrows(Point from, Point to, Random *random, OGRGeometryH polygons) {
    enum { STEPS = 24 };
    const double least_width_m = 10, most_width_m = 90;
    double width_m = least_width_m * pow(most_width_m / least_width_m, random_unit(random));
    uint64_t course = random_bits(random);
    OGRGeometryH line = OGR_G_CreateGeometry(wkbLineString);
    for (int i = 0; i <= STEPS; i++) {
        double along = (double)i / STEPS;
        double aside = 0.2 * along * (1 - along) * noise_at(course, 4 * along, 0.5);
        OGR_G_AddPoint_2D(line, from.x + along * (to.x - from.x) - aside * (to.y - from.y),
                          from.y + along * (to.y - from.y) + aside * (to.x - from.x));
    }
    OGRGeometryH channel = OGR_G_Buffer(line, width_m / 2, 2);
    polygons_collect(channel, polygons);
    OGR_G_DestroyGeometry(channel);
    OGR_G_DestroyGeometry(line);
}

static double angle_between(Point from, Point to) {
    return atan2(to.y - from.y, to.x - from.x);
}

/* The width of the land between two basins; negative if they overlap. */
static double gap_m(const Blob *a, const Blob *b) {
    double angle = angle_between(a->centre, b->centre);
    return point_distance(a->centre, b->centre) - blob_reach_m(a, angle) -
           blob_reach_m(b, angle + M_PI);
}

/* Each basin lies a short neck of land from an earlier one, and clear of the rest. */
static Layout lay_out(uint64_t run_seed, int number) {
    Layout layout = {.random = {seed_for(run_seed, "generated lake", (uint64_t)number)},
                     .count = 1};
    Random *random = &layout.random;
    int wanted = 3 + random_below(random, MOST_BASINS - 2);
    layout.basins[0] = blob_at(origin, 300, 600, random);
    for (int tries = 0; tries < 200 && layout.count < wanted; tries++) {
        int parent = random_below(random, layout.count);
        const Blob *beside = &layout.basins[parent];
        double angle = random_between(random, 0, 2 * M_PI);
        Blob basin = blob_at(origin, 160, 420, random);
        basin.centre = towards(beside->centre, angle,
                               blob_reach_m(beside, angle) + random_between(random, 20, 120) +
                                   blob_reach_m(&basin, angle + M_PI));
        bool clear = true;
        for (int i = 0; i < layout.count; i++)
            clear = clear && gap_m(&layout.basins[i], &basin) > 10;
        if (clear) {
            layout.parents[layout.count] = parent;
            layout.basins[layout.count++] = basin;
        }
    }
    return layout;
}

double generated_lake_box_area_m2(uint64_t run_seed, int number) {
    Layout layout = lay_out(run_seed, number);
    Box box = box_around(NULL, 0);
    for (const Blob *basin = layout.basins; basin < layout.basins + layout.count; basin++)
        box = box_union(
            box, (Box){basin->centre.x - basin->radius_m, basin->centre.y - basin->radius_m,
                       basin->centre.x + basin->radius_m, basin->centre.y + basin->radius_m});
    return (box.east - box.west) * (box.north - box.south);
}

static void draw_basin(Layout *layout, int index, OGRGeometryH water, OGRGeometryH islands) {
    const double most_neck_m = 200;
    Random *random = &layout->random;
    const Blob *basin = &layout->basins[index];
    add_blob(basin, water);
    for (int bays = 1 + random_below(random, 3); bays > 0; bays--) {
        Blob bay = blob_at(blob_point(basin, 1.05, random), 50, 0.4 * basin->radius_m, random);
        add_blob(&bay, water);
    }
    for (int count = random_below(random, 1 + (int)(basin->radius_m / 130)); count > 0; count--) {
        Point centre = blob_point(basin, random_between(random, 0.2, 0.8), random);
        Blob island = blob_at(centre, 20, 0.22 * basin->radius_m, random);
        add_blob(&island, islands);
    }
    /* Besides its outlet, a second channel to any close neighbour makes a loop. */
    for (int other = 0; other < index; other++)
        if (other == layout->parents[index] || gap_m(basin, &layout->basins[other]) < most_neck_m)
            add_narrows(basin->centre, layout->basins[other].centre, random, water);
}

Status lake_generate(uint64_t run_seed, int number, Lake *lake, Error *error) {
    gdal_start();
    *lake = (Lake){.generated = true, .epsg = GENERATED_EPSG};
    generated_lake_id(number, lake->id);
    Layout layout = lay_out(run_seed, number);
    OGRGeometryH water = OGR_G_CreateGeometry(wkbMultiPolygon);
    OGRGeometryH islands = OGR_G_CreateGeometry(wkbMultiPolygon);
    for (int i = 0; i < layout.count; i++)
        draw_basin(&layout, i, water, islands);

    OGRGeometryH whole = OGR_G_UnionCascaded(water);
    for (int i = 0; whole && i < OGR_G_GetGeometryCount(islands); i++) {
        OGRGeometryH rest = OGR_G_Difference(whole, OGR_G_GetGeometryRef(islands, i));
        OGR_G_DestroyGeometry(whole);
        whole = rest;
    }
    OGR_G_Empty(water);
    polygons_collect(whole, water);
    Status status = whole ? lake_add_rings(lake, water, error)
                          : FAIL_GDAL(error, PCCTP_BUG, "cannot draw %s", lake->id);
    OGR_G_DestroyGeometry(whole);
    OGR_G_DestroyGeometry(islands);
    OGR_G_DestroyGeometry(water);
    return status;
}
