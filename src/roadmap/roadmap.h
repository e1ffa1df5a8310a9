/* From a water mask to stochastic graphs. docs/method/graphs.md gives the rules. */
#pragma once

#include <stdint.h>

#include "base/clock.h"
#include "graph/graph.h"
#include "graph/state.h"
#include "roadmap/options.h"
#include "water/mask.h"
#include "wind/record.h"

enum { ROADMAP_MOST_SITES = 1 + MOST_TARGETS };

/* What the graphs of one lake share: its bodies of water, its pinch points and search memory.
 * One thread uses it at a time. No result depends on what it was asked before. */
typedef struct Roadmap Roadmap;

/* `mask` must outlive the roadmap. A mask without certain water is PCCTP_BAD_INPUT. */
Status roadmap_create(const Mask *mask, const RoadmapOptions *options, Stop stop, Roadmap **roadmap,
                      Error *error);
void roadmap_free(Roadmap *roadmap);

/* Fills sites[0] with a start near the shore and sites[1..target_count] with distinct targets that
 * some world reaches from it. PCCTP_BAD_INPUT if the lake has too little certain water. */
Status roadmap_sample_sites(const Roadmap *roadmap, uint64_t seed, int target_count, Point *sites,
                            Error *error);

/* The nearest place where a site may lie: `point` itself if it is on certain water. Specks, which
 * are often noise, count only if joined to larger water that is itself beyond `snap_m`. */
Point roadmap_nearest_water(const Roadmap *roadmap, Point point);

typedef struct {
    const Point *sites;       /* the start, then the targets; all on certain water */
    const char *const *names; /* one for each site, or NULL */
    int site_count;
    uint64_t wind_seed;
    int most_stochastic;    /* 0 for no limit */
    const WindRecord *wind; /* if not NULL, windy edges get their chances from it */
} GraphRequest;

/* Node i is site i, and the ends of pinch edges follow. As soon as the graph is known to have more
 * than `most_stochastic` stochastic edges, this returns PCCTP_OK and sets `*graph` to NULL, which
 * costs much less than building it. */
Status roadmap_build_graph(Roadmap *roadmap, const GraphRequest *request, Graph **graph,
                           Error *error);

/* What a graph may have got wrong. */
typedef struct {
    int unweighed_short_cuts; /* pinch points left out only because of `most_short_cuts` */
    int cut_fetches; /* windy paths whose fetch ends at the mask's edge, with nothing added */
} GraphCaveats;

/* Of the last graph. */
GraphCaveats roadmap_caveats(const Roadmap *roadmap);

/* Completes the options for a wind.path, and reads its record, which is NULL without one. */
Status roadmap_read_wind(RoadmapOptions *options, const WindOptions *wind, WindRecord **record,
                         Error *error);
