#pragma once

#include "base/option.h"

typedef enum { SPEED_UNSTATED, SPEED_M_S, SPEED_KM_H, SPEED_KNOTS, SPEED_MPH } SpeedUnit;
typedef enum { DIRECTION_UNSTATED, DIRECTION_DEGREES, DIRECTION_TENS } DirectionUnit;
typedef enum { DATES_YEAR_FIRST, DATES_DAY_FIRST, DATES_MONTH_FIRST } DateOrder;

typedef struct {
    StringList path;
    double wave_limit_m, beyond_mask_m;
    IntList months, hours, years, forecast_years;
    const char *utc_offset_h;
    const char *speed_column, *direction_column;
    SpeedUnit speed_unit;
    DirectionUnit direction_unit;
    DateOrder date_order;
    double height_m;
} WindOptions;

extern const OptionSection wind_section;
