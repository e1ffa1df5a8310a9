/* Longitudes and latitudes as people write them: -80.08, 80,08 W, N45°27'03.5", 45:27.06. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

typedef enum { AXIS_LON, AXIS_LAT, AXIS_COUNT } Axis;

enum { ANGLE_TEXT_SIZE = 64 };

extern const char *const axis_names[AXIS_COUNT];

/* `negative` is for columns headed west or south, and applies where the text names no hemisphere.
 * A longitude from 180 to 360 comes back below 0. The message quotes the text. */
Status angle_parse(const char *text, Axis axis, bool negative, double *degrees, Error *error);

/* Whether the text could be a longitude or a latitude. */
bool angle_is_one(const char *text);

/* Whether the text is a plain number, of degrees or of metres. */
bool coordinate_parse(const char *text, double *value);

/* Whether the text is degrees, minutes and seconds with nothing between them, as in 452703.5. If
 * so, `spaced` gets them apart. */
bool angle_unpack(const char *text, char spaced[static ANGLE_TEXT_SIZE]);

/* The check of range that angle_parse makes. */
Status angle_check(Axis axis, double *degrees, Error *error);
