#include "sites/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(SiteOptions, name)

static const Option options[] = {
    {FIELD(name_column), OPTION_TEXT, "", .neutral = true,
     .help = "Heading of the sites' names. Empty chooses by the headings and what is under them."},
    {FIELD(lon_column), OPTION_TEXT, "", .neutral = true,
     .help = "Heading of the longitudes or eastings. Empty goes by the headings, or a layer's "
             "points."},
    {FIELD(lat_column), OPTION_TEXT, "", .neutral = true,
     .help = "The same for the latitudes or northings."},
    {FIELD(start), OPTION_TEXT, "", .neutral = true,
     .help = "Name or id of the site to start from. Empty takes the one named start, or else the "
             "first."},
    {FIELD(epsg), OPTION_INT, "0", 0, 999999, .neutral = true,
     .help = "Coordinate system of a table, or of a layer that names none. 0 is WGS 84 degrees."},
    {FIELD(merge_m), OPTION_REAL, "50", 0, 1e5, .neutral = true,
     .help = "Rows of one name this near its first are samples of one site. For rows without a "
             "name it is at most 10."},
};

const OptionSection sites_section = {"sites", options, COUNT_OF(options)};
