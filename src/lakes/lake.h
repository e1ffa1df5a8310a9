/* One lake's outline, in metres in its own UTM zone. Free of GDAL. */
#pragma once

#include "base/array.h"
#include "base/point.h"

enum { LAKE_ID_SIZE = 64, LAKE_NAME_SIZE = 128, LAKE_MOST_VERTICES = 2000000 };

/* All zeros is empty. Rings are closed, and a place is water if an odd number of them hold it. */
typedef struct {
    char id[LAKE_ID_SIZE];     /* UTF-8 */
    char name[LAKE_NAME_SIZE]; /* UTF-8; often empty */
    bool generated;
    int epsg;
    ARRAY(Point) points;
    ARRAY(int) ring_ends; /* ring i is points[ring_ends[i - 1]] to points[ring_ends[i] - 1] */
} Lake;

void lake_free(Lake *lake);
