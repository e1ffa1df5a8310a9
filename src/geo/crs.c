#include "geo/crs.h"

#include "base/array.h"
#include "geo/gdal.h"

enum { UTM_NORTH = 32600, UTM_SOUTH = 32700, UTM_ZONES = 60 };

struct Transform {
    OGRCoordinateTransformationH handle;
};

int utm_epsg(Point lon_lat) {
    double east_of_date_line = fmod(fmod(lon_lat.x + 180, 360) + 360, 360);
    return (lon_lat.y < 0 ? UTM_SOUTH : UTM_NORTH) + (int)(east_of_date_line / 6) + 1;
}

bool epsg_is_utm(int epsg) {
    return (epsg > UTM_NORTH && epsg <= UTM_NORTH + UTM_ZONES) ||
           (epsg > UTM_SOUTH && epsg <= UTM_SOUTH + UTM_ZONES);
}

OGRSpatialReferenceH crs_from_epsg(int epsg) {
    gdal_start();
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    if (OSRImportFromEPSG(crs, epsg) != OGRERR_NONE) {
        OSRRelease(crs);
        return NULL;
    }
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    return crs;
}

static OGRSpatialReferenceH east_first(OGRSpatialReferenceH crs) {
    OGRSpatialReferenceH copy = OSRClone(crs);
    OSRSetAxisMappingStrategy(copy, OAMS_TRADITIONAL_GIS_ORDER);
    return copy;
}

Status transform_open(OGRSpatialReferenceH from, OGRSpatialReferenceH to, Transform **transform,
                      Error *error) {
    *transform = NEW(Transform, 1);
    if (!*transform)
        return FAIL_NO_MEMORY(error);
    OGRSpatialReferenceH source = east_first(from), target = east_first(to);
    (*transform)->handle = OCTNewCoordinateTransformation(source, target);
    OSRRelease(source);
    OSRRelease(target);
    CPLErrorReset();
    if ((*transform)->handle)
        return PCCTP_OK;
    free(*transform);
    *transform = NULL;
    const char *name = OSRGetName(from);
    return FAIL(error, PCCTP_BAD_INPUT, "the coordinate system '%s' cannot be placed on the Earth",
                name ? name : "unnamed");
}

static Status unknown_code(int epsg, Transform **transform, Error *error) {
    *transform = NULL;
    return FAIL_GDAL(error, PCCTP_BAD_INPUT, "EPSG:%d is not known", epsg);
}

Status transform_open_to(OGRSpatialReferenceH from, int to, Transform **transform, Error *error) {
    OGRSpatialReferenceH target = crs_from_epsg(to);
    Status status = target ? transform_open(from, target, transform, error)
                           : unknown_code(to, transform, error);
    OSRRelease(target);
    return status;
}

Status transform_open_epsg(int from, int to, Transform **transform, Error *error) {
    OGRSpatialReferenceH source = crs_from_epsg(from);
    Status status = source ? transform_open_to(source, to, transform, error)
                           : unknown_code(from, transform, error);
    OSRRelease(source);
    return status;
}

Status transform_points(Transform *transform, Point *points, int count, Error *error) {
    enum { BATCH = 256 };
    for (int first = 0; first < count; first += BATCH) {
        Point *batch = points + first;
        int size = count - first < BATCH ? count - first : BATCH;
        double x[BATCH], y[BATCH];
        int placed[BATCH] = {0};
        for (int i = 0; i < size; i++) {
            x[i] = batch[i].x;
            y[i] = batch[i].y;
        }
        OCTTransformEx(transform->handle, size, x, y, NULL, placed);
        for (int i = 0; i < size; i++) {
            if (!placed[i] || !isfinite(x[i]) || !isfinite(y[i])) {
                CPLErrorReset();
                return FAIL(error, PCCTP_BAD_INPUT,
                            "the point (%.10g, %.10g) is outside its coordinate system", batch[i].x,
                            batch[i].y);
            }
            batch[i] = (Point){x[i], y[i]};
        }
    }
    return PCCTP_OK;
}

void transform_close(Transform *transform) {
    if (transform)
        OCTDestroyCoordinateTransformation(transform->handle);
    free(transform);
}

Status crs_convert(int from, int to, Point *points, int count, Error *error) {
    Transform *transform;
    TRY(transform_open_epsg(from, to, &transform, error));
    Status status = transform_points(transform, points, count, error);
    transform_close(transform);
    return status;
}
