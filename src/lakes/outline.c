#include "lakes/outline.h"

#include "geo/gdal.h"

void polygons_collect(OGRGeometryH geometry, OGRGeometryH polygons) {
    if (!geometry || OGR_G_IsEmpty(geometry))
        return;
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection)) {
        for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
            polygons_collect(OGR_G_GetGeometryRef(geometry, i), polygons);
    } else if (type == wkbPolygon || type == wkbCurvePolygon) {
        OGRGeometryH copy = OGR_G_GetLinearGeometry(geometry, 0, NULL);
        if (!copy)
            return;
        OGR_G_FlattenTo2D(copy);
        OGR_G_CloseRings(copy);
        if (OGR_G_GetPointCount(OGR_G_GetGeometryRef(copy, 0)) < 4 ||
            OGR_G_AddGeometryDirectly(polygons, copy) != OGRERR_NONE)
            OGR_G_DestroyGeometry(copy);
    }
}

static Status check_vertex_count(OGRGeometryH polygons, long long already, Error *error) {
    long long count = already;
    for (int i = 0; i < OGR_G_GetGeometryCount(polygons); i++) {
        OGRGeometryH polygon = OGR_G_GetGeometryRef(polygons, i);
        for (int ring = 0; ring < OGR_G_GetGeometryCount(polygon); ring++)
            count += OGR_G_GetPointCount(OGR_G_GetGeometryRef(polygon, ring));
    }
    if (count > LAKE_MOST_VERTICES)
        return FAIL(error, PCCTP_OVER_LIMIT, "the outline has %lld vertices, past the limit of %d",
                    count, LAKE_MOST_VERTICES);
    return PCCTP_OK;
}

static Status add_ring(Lake *lake, OGRGeometryH ring, Error *error) {
    int count = OGR_G_GetPointCount(ring);
    if (count < 4)
        return PCCTP_OK;
    if (!ARRAY_RESERVE(&lake->points, lake->points.count + count) ||
        !ARRAY_PUSH(&lake->ring_ends, lake->points.count + count))
        return FAIL_NO_MEMORY(error);
    Point *points = lake->points.items + lake->points.count;
    OGR_G_GetPoints(ring, &points->x, sizeof *points, &points->y, sizeof *points, NULL, 0);
    lake->points.count += count;
    return PCCTP_OK;
}

Status lake_add_rings(Lake *lake, OGRGeometryH polygons, Error *error) {
    TRY(check_vertex_count(polygons, lake->points.count, error));
    for (int i = 0; i < OGR_G_GetGeometryCount(polygons); i++) {
        OGRGeometryH polygon = OGR_G_GetGeometryRef(polygons, i);
        for (int ring = 0; ring < OGR_G_GetGeometryCount(polygon); ring++)
            TRY(add_ring(lake, OGR_G_GetGeometryRef(polygon, ring), error));
    }
    return PCCTP_OK;
}

Status lake_add_union(Lake *lake, OGRGeometryH polygons, Error *error) {
    /* One polygon needs no repair: counting rings gives the area that MakeValid would. */
    if (OGR_G_GetGeometryCount(polygons) <= 1)
        return lake_add_rings(lake, polygons, error);
    TRY(check_vertex_count(polygons, lake->points.count, error));
    OGRGeometryH valid = OGR_G_CreateGeometry(wkbMultiPolygon);
    for (int i = 0; i < OGR_G_GetGeometryCount(polygons); i++) {
        OGRGeometryH repaired = OGR_G_MakeValid(OGR_G_GetGeometryRef(polygons, i));
        polygons_collect(repaired, valid);
        OGR_G_DestroyGeometry(repaired);
    }
    OGRGeometryH whole = OGR_G_IsEmpty(valid) ? NULL : OGR_G_UnionCascaded(valid);
    OGR_G_Empty(valid);
    polygons_collect(whole, valid);
    Status status = whole ? lake_add_rings(lake, valid, error)
                          : FAIL_GDAL(error, PCCTP_BAD_INPUT, "the polygons cannot be joined");
    OGR_G_DestroyGeometry(whole);
    OGR_G_DestroyGeometry(valid);
    return status;
}
