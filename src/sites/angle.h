/* Longitudes and latitudes as people write them: -80.08, 80,08 W, N45°27'03.5", 45:27.06. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

typedef enum { AXIS_LON, AXIS_LAT, AXIS_COUNT } Axis;

extern const char *const axis_names[AXIS_COUNT];

/* `negative` is for columns headed west or south, and applies where the text names no hemisphere.
 * A longitude from 180 to 360 comes back below 0. The message quotes the text. */
Status angle_parse(const char *text, Axis axis, bool negative, double *degrees, Error *error);

/* The same check of range for a number. */
Status angle_check(Axis axis, double *degrees, Error *error);
