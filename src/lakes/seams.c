#include "lakes/seams.h"

#include <math.h>

#include "base/partition.h"

/* Opposite sides differ in the lowest bit. */
enum { WEST, EAST, SOUTH, NORTH, SIDES };

static int32_t in_steps(double coordinate, bool in_degrees) {
    double steps = coordinate * (in_degrees ? 1e7 : 1e2);
    return fabs(steps) < INT32_MAX ? (int32_t)lrint(steps) : INT32_MAX;
}

static Status add_ring_seams(Seams *seams, OGRGeometryH ring, const int32_t lines[SIDES],
                             bool in_degrees, int owner, Error *error) {
    int32_t before[2] = {0};
    for (int i = 0, count = OGR_G_GetPointCount(ring); i < count; i++) {
        int32_t here[] = {in_steps(OGR_G_GetX(ring, i), in_degrees),
                          in_steps(OGR_G_GetY(ring, i), in_degrees)};
        for (unsigned side = 0; i > 0 && side < SIDES; side++) {
            int across = side >= SOUTH;
            int32_t from = before[!across], to = here[!across];
            if (here[across] != lines[side] || before[across] != lines[side] || from == to)
                continue;
            Seam seam = {lines[side], from < to ? from : to, from < to ? to : from, side & 3,
                         (unsigned)owner & 0x3fffffff};
            if (!ARRAY_PUSH(seams, seam))
                return FAIL_NO_MEMORY(error);
        }
        before[0] = here[0];
        before[1] = here[1];
    }
    return PCCTP_OK;
}

Status seams_add(Seams *seams, OGRGeometryH polygons, bool in_degrees, int owner, Error *error) {
    OGREnvelope box;
    OGR_G_GetEnvelope(polygons, &box);
    const int32_t lines[SIDES] = {in_steps(box.MinX, in_degrees), in_steps(box.MaxX, in_degrees),
                                  in_steps(box.MinY, in_degrees), in_steps(box.MaxY, in_degrees)};
    for (int i = 0; i < OGR_G_GetGeometryCount(polygons); i++) {
        OGRGeometryH shell = OGR_G_GetGeometryRef(OGR_G_GetGeometryRef(polygons, i), 0);
        TRY(add_ring_seams(seams, shell, lines, in_degrees, owner, error));
    }
    return PCCTP_OK;
}

static int compare_lines(const Seam *a, const Seam *b) {
    if (a->side / 2 != b->side / 2)
        return a->side / 2 - b->side / 2;
    return (a->line > b->line) - (a->line < b->line);
}

static int compare_seams(const void *first, const void *second) {
    const Seam *a = first, *b = second;
    int order = compare_lines(a, b);
    return order ? order : (a->from > b->from) - (a->from < b->from);
}

void seams_match(Seams *seams, int *first_piece, int feature_count) {
    for (int i = 0; i < feature_count; i++)
        first_piece[i] = i;
    if (seams->count > 0)
        qsort(seams->items, (size_t)seams->count, sizeof(Seam), compare_seams);
    /* Along each line, the seam of each side that reaches farthest so far. */
    const Seam *open[SIDES] = {0};
    for (int i = 0; i < seams->count; i++) {
        const Seam *seam = &seams->items[i];
        const Seam *facing = open[seam->side ^ 1], *same = open[seam->side];
        if (facing && compare_lines(facing, seam) == 0 && facing->to > seam->from)
            partition_join(first_piece, facing->owner, seam->owner);
        if (!same || compare_lines(same, seam) != 0 || same->to < seam->to)
            open[seam->side] = seam;
    }
    for (int i = 0; i < feature_count; i++)
        first_piece[i] = partition_find(first_piece, i);
}
