#include "wind/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(WindOptions, name)

static const Option options[] = {
    {FIELD(path), OPTION_LIST, "",
     .help = "Tables of one station's wind, or folders of them. Windy edges then get their chances "
             "from this record."},
    {FIELD(wave_limit_m), OPTION_REAL, "0.15", 0.001, 100,
     .help = "Waves of a greater significant height turn the boat back. The default is an "
             "assumption."},
    {FIELD(beyond_mask_m), OPTION_REAL, "0", 0, 1e6,
     .help = "Fetch that is added where water runs off the mask."},
    {FIELD(months), OPTION_INT_LIST, "", 1, 12,
     .help = "Months to use, such as 6-8. Empty is all."},
    {FIELD(hours), OPTION_INT_LIST, "", 0, 23,
     .help =
         "Hours of the day to use, in local time; 8-17 runs from 08:00 to 17:59. Empty is all."},
    {FIELD(years), OPTION_INT_LIST, "", 1800, 2200,
     .help = "Years to use. Empty is all, or all after forecast_years."},
    {FIELD(forecast_years), OPTION_INT_LIST, "", 1800, 2200,
     .help = "Other years, whose chances planners such as pcctp@forecast plan on."},
    {FIELD(utc_offset_h), OPTION_TEXT, "",
     .help = "Hours that local time is ahead of UTC, such as -5, for records that are in UTC."},
    {FIELD(speed_column), OPTION_TEXT, "",
     .help = "Heading of the column of speeds. Empty looks for the usual ones."},
    {FIELD(direction_column), OPTION_TEXT, "",
     .help = "The same for the direction that the wind comes from."},
    {FIELD(speed_unit), OPTION_CHOICE, "stated", .choices = "stated|m/s|km/h|knots|mph",
     .help = "Unit of speed in tables that state none."},
    {FIELD(direction_unit), OPTION_CHOICE, "stated", .choices = "stated|degrees|tens",
     .help = "Unit of direction in tables that state none; tens is tens of degrees."},
    {FIELD(date_order), OPTION_CHOICE, "year_first", .choices = "year_first|day_first|month_first",
     .help = "How to read a date such as 06/07/2021; year_first refuses it."},
    {FIELD(height_m), OPTION_REAL, "10", 1, 200,
     .help = "Height of the anemometer, in tables that state none."},
};

const OptionSection wind_section = {"wind", options, COUNT_OF(options)};
