/* From GDAL's geometries to a Lake's rings. */
#pragma once

#include <ogr_api.h>

#include "base/error.h"
#include "lakes/lake.h"

/* Adds a copy of every polygon in `geometry`, flat and with straight edges, to a multipolygon. */
void polygons_collect(OGRGeometryH geometry, OGRGeometryH polygons);

/* Appends the vertices of a multipolygon to the lake's rings, as they are. */
Status lake_add_rings(Lake *lake, OGRGeometryH polygons, Error *error);

/* The same for its union, so that parts that touch or overlap leave no shore between them. Rings
 * that cross themselves keep all of their area. */
Status lake_add_union(Lake *lake, OGRGeometryH polygons, Error *error);
