/* From a record's rows to one observation for each hour that is to be used. */
#pragma once

#include "wind/table.h"

enum { WIND_DIRECTIONS = 36, NO_DIRECTION = -1 };

typedef struct {
    double speed_m_s;
    int direction; /* that it comes from, in tens of degrees; NO_DIRECTION if calm or missing */
} WindHour;

typedef ARRAY(WindHour) WindHours;

/* What becomes of a row. */
typedef enum {
    ROW_USED,
    ROW_FORECAST,
    ROW_REPEATS_HOUR,
    ROW_OUTSIDE_YEARS,
    ROW_OUTSIDE_MONTHS,
    ROW_OUTSIDE_HOURS,
    ROW_WITHOUT_SPEED,
    ROW_FATES,
} RowFate;

/* All zeros is empty. */
typedef struct {
    WindHours used, forecast;
    int counts[ROW_FATES];
    const char *clock; /* what the months and hours went by, in words */
} HourSelection;

/* Reorders the rows and moves their clocks. Fails if no hour with a direction is left. */
Status hours_select(WindRows *rows, const WindOptions *options, HourSelection *selection,
                    Error *error);
void hour_selection_free(HourSelection *selection);

/* "30 outside wind.months, 2 without a speed", or nothing. */
void hours_describe_unused(const HourSelection *selection, Text *out);

/* Those that are not calm, and yet have no direction. */
int hours_count_undirected(const WindHours *hours);
