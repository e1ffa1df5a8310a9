/* What the heading of a column in a wind table says that it holds. */
#pragma once

#include "wind/stamp.h"

typedef enum {
    FIELD_SPEED,
    FIELD_DIRECTION,
    FIELD_DATE, /* perhaps with the time of day */
    FIELD_TIME, /* of day, perhaps with the date */
    FIELD_YEAR,
    FIELD_MONTH,
    FIELD_DAY,
    FIELD_MINUTE,
    FIELD_COUNT,
} WindField;

typedef struct {
    WindField field;
    int rank; /* of a table's columns of one field the highest is used; 0 for no known field */
    /* These are filled whether or not the field is known. */
    SpeedUnit speed_unit;
    DirectionUnit direction_unit;
    double height_m; /* 0 if not stated */
    Zone zone;
    bool is_only_a_unit;
} WindHeading;

WindHeading wind_heading_read(const char *text);
