/* Coordinate systems. A Point is always (east, north) or (longitude, latitude), in that order. */
#pragma once

#include <stdbool.h>

#include <ogr_srs_api.h>

#include "base/error.h"
#include "base/point.h"

enum { EPSG_LON_LAT = 4326 };

/* The WGS 84 UTM zone that holds the place. */
int utm_epsg(Point lon_lat);
bool epsg_is_utm(int epsg);

/* NULL for an unknown code. Release it with OSRRelease. */
OGRSpatialReferenceH crs_from_epsg(int epsg);

/* Setting one up takes about a millisecond, so keep it for as long as it is of use. */
typedef struct Transform Transform;

/* The axis order that `from` and `to` carry is ignored, and neither is kept. */
Status transform_open(OGRSpatialReferenceH from, OGRSpatialReferenceH to, Transform **transform,
                      Error *error);
Status transform_open_to(OGRSpatialReferenceH from, int to, Transform **transform, Error *error);
Status transform_open_epsg(int from, int to, Transform **transform, Error *error);

/* In place. Fails, quoting it, on the first point that has no place in the other system. */
Status transform_points(Transform *transform, Point *points, int count, Error *error);
void transform_close(Transform *transform);

/* The three steps in one, as in crs_convert(grid.epsg, EPSG_LON_LAT, path, count, error). */
Status crs_convert(int from, int to, Point *points, int count, Error *error);
