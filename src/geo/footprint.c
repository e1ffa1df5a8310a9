#include "geo/footprint.h"

#include <ogr_api.h>

Box box_union(Box a, Box b) {
    return (Box){fmin(a.west, b.west), fmin(a.south, b.south), fmax(a.east, b.east),
                 fmax(a.north, b.north)};
}

Box box_around(const Point *points, int count) {
    Box box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < count; i++)
        box = box_union(box, (Box){points[i].x, points[i].y, points[i].x, points[i].y});
    return box;
}

Point box_size_m(Box box) {
    const double degree_m = 6378137 * M_PI / 180, eccentricity_squared = 0.00669437999;
    double latitude = (box.south + box.north) / 2 * M_PI / 180;
    double squash = 1 - eccentricity_squared * sin(latitude) * sin(latitude);
    return (Point){(box.east - box.west) * degree_m * cos(latitude) / sqrt(squash),
                   (box.north - box.south) * degree_m * (1 - eccentricity_squared) /
                       (squash * sqrt(squash))};
}

Footprint footprint_of(Point *points, int count) {
    for (int i = 1; i < count; i++)
        points[i].x -= 360 * round((points[i].x - points[i - 1].x) / 360);
    return (Footprint){points, count, box_around(points, count)};
}

static OGRGeometryH hull_of(const Footprint *footprint, double shift_east) {
    OGRGeometryH line = OGR_G_CreateGeometry(wkbLineString);
    for (int i = 0; i < footprint->count; i++)
        OGR_G_AddPoint_2D(line, footprint->points[i].x + shift_east, footprint->points[i].y);
    OGRGeometryH hull = OGR_G_ConvexHull(line);
    OGR_G_DestroyGeometry(line);
    return hull;
}

bool footprints_meet(const Footprint *a, const Footprint *b) {
    double shift = 360 * round((a->box.west + a->box.east - b->box.west - b->box.east) / 720);
    if (a->box.north < b->box.south || b->box.north < a->box.south ||
        a->box.east < b->box.west + shift || b->box.east + shift < a->box.west)
        return false;
    OGRGeometryH first = hull_of(a, 0), second = hull_of(b, shift);
    bool meet = !first || !second || OGR_G_Intersects(first, second);
    OGR_G_DestroyGeometry(first);
    OGR_G_DestroyGeometry(second);
    return meet;
}

uint64_t position_on_curve(Point lon_lat) {
    const uint32_t side = 1 << 20; /* cells of under 40 m */
    uint32_t x = (uint32_t)((remainder(lon_lat.x, 360) / 360 + 0.5) * (side - 1));
    uint32_t y = (uint32_t)((lon_lat.y / 360 + 0.5) * (side - 1));
    uint64_t position = 0;
    for (uint32_t half = side / 2; half > 0; half /= 2) {
        bool east = x & half, north = y & half;
        position = 4 * position + (north ? 1 + east : 3 * east);
        if (!north) { /* the curve runs through these quarters mirrored about a diagonal */
            uint32_t mirrored_x = east ? ~y : y;
            y = east ? ~x : x;
            x = mirrored_x;
        }
    }
    return position + 1;
}
