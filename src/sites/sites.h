/* A user's list of sampling sites. docs/formats/sites.md says what is read. */
#pragma once

#include "base/text.h"
#include "roadmap/roadmap.h"
#include "sites/options.h"

typedef struct {
    const char *name;  /* never NULL or empty, and unique in its list */
    double lon, lat;   /* WGS 84 degrees, as listed */
    bool has_start_id; /* another of its columns, such as its id, has the name of the start */
    /* Filled by sites_build_graph. */
    Point position; /* on certain water, in the mask's coordinates */
    double moved_m; /* from the listed place to `position` */
} Site;

/* All zeros is empty. The start comes first, and the others keep their order. */
typedef struct {
    ARRAY(Site) sites;
    Arena names;
    Text columns;             /* which were read, in words */
    int row_count;            /* more than the sites, if some were samples of one site */
    int renamed_count;        /* sites that got a number, since one elsewhere has their name */
    bool start_is_first;      /* for want of a site with the start's name */
    bool encoding_is_guessed; /* the file was not Unicode, and was read as CP1252 */
    GraphCaveats caveats;     /* filled by sites_build_graph */
} SiteList;

/* Reads a text table or any point layer that GDAL opens. Messages begin with the path. Free the
 * list whether or not this succeeds. */
Status sites_read(const char *path, const SiteOptions *options, SiteList *list, Error *error);

/* The same for a text table in memory, in any encoding. */
Status sites_parse(const char *bytes, size_t size, const SiteOptions *options, SiteList *list,
                   Error *error);

void sites_free(SiteList *list);

/* Places the sites on the mask and builds their graph, in which node i is site i. A site within
 * `snap_m` of certain water is moved onto it, and one further away is refused by name. `seed` is
 * run.seed as it is, so that every command gives the same sites the same wind. `wind` may be NULL.
 */
Status sites_build_graph(SiteList *list, const Mask *mask, const RoadmapOptions *options,
                         const WindRecord *wind, uint64_t seed, Graph **graph, Error *error);

/* Appends lines that are safe for a terminal: the columns read, the start, rows that were merged,
 * sites that were moved or that no world reaches, and any caveat of the names or the graph. */
void sites_describe(const SiteList *list, const Graph *graph, Text *out);
