#include "roadmap/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(RoadmapOptions, name)

static const Option options[] = {
    {FIELD(certain_water), OPTION_REAL, "0.9", 0.001, 1,
     .help = "Least water probability of certain water."},
    {FIELD(land_below), OPTION_REAL, "0.1", 0.001, 1,
     .help = "A pixel of lower water probability is land."},
    {FIELD(speck_area_m2), OPTION_REAL, "2500", 0, 1e8,
     .help = "A smaller patch of certain water is a speck, which gets only the pinch edges that "
             "join it."},
    {FIELD(pinch_reach_m), OPTION_REAL, "100", 0, 1000,
     .help = "How far apart a pinch point's ends may be, in x and in y."},
    {FIELD(pinch_length_m), OPTION_REAL, "200", 0, 2000,
     .help = "Longest path through a pinch point."},
    {FIELD(pinch_detour), OPTION_REAL, "2", 1, 10,
     .help = "The safe way round a pinch point must be more than this many times its length."},
    {FIELD(cluster_radius_m), OPTION_REAL, "40", 0, 400,
     .help = "DBSCAN's eps for pinch candidates, on the sum of the distances between their ends."},
    {FIELD(cluster_least), OPTION_INT, "2", 1, 1000,
     .help = "Candidates within eps, itself included, that make one a core point of DBSCAN."},
    {FIELD(shore_margin_m), OPTION_REAL, "15", 0, 200,
     .help = "Paths prefer to stay this far inside certain water."},
    {FIELD(shore_penalty), OPTION_REAL, "0.5", 0, 10,
     .help = "Extra cost, as a share of the length, that the path search charges in that margin."},
    {FIELD(least_saving_m), OPTION_REAL, "10", 0, 1e6,
     .help = "A pinch edge is kept only if it can save more than this between two sites."},
    {FIELD(most_short_cuts), OPTION_INT, "60", 0, 300,
     .help =
         "Most pinch points weighed as short cuts; those with the longest way round come first."},
    {FIELD(wind), OPTION_CHOICE, "random", .choices = "random|fixed|none|record",
     .help = "A windy edge's chance of being blocked: seeded below wind_p, wind_p itself, 0, or "
             "from the record in wind.path. A path there turns random into record."},
    {FIELD(wind_distance_m), OPTION_REAL, "200", 1, 1e6,
     .help = "An edge is windy if its path gets this far from land."},
    {FIELD(wind_p), OPTION_REAL, "0.3", 0, 0.999,
     .help = "The limit of a windy edge's chance of being blocked, or its fixed value."},
    {FIELD(wind_cause), OPTION_CHOICE, "independent", .choices = "independent|nested",
     .help = "Without a record, whether windy edges are blocked each on its own, or by one wind."},
    {FIELD(sheltered_routes), OPTION_BOOL, "false",
     .help = "Beside each windy edge, add a safe one that stays within wind_distance_m of land."},
    {FIELD(level), OPTION_CHOICE, "independent", .choices = "independent|nested|record",
     .help = "Whether pinch edges are blocked each on its own, by one assumed water level, or as "
             "the mask's passes saw them."},
    {FIELD(level_softening), OPTION_REAL, "0.1", 0.001, 1,
     .help = "Under level = record, how far the 0 or 1 that a pass saw is moved towards the edge's "
             "own chance."},
    {FIELD(start_shore_m), OPTION_REAL, "50", 0, 1e6,
     .help = "A sampled start lies within this distance of land."},
    {FIELD(snap_m), OPTION_REAL, "100", 0, 1e4,
     .help = "A listed site is moved at most this far to reach certain water."},
};

const OptionSection roadmap_section = {"graph", options, COUNT_OF(options)};
