/* A user's list of sampling sites. docs/formats/sites.md says what is read. */
#pragma once

#include "base/text.h"
#include "roadmap/roadmap.h"

typedef struct {
    const char *name; /* never NULL or empty, and unique in its list */
    double lon, lat;  /* WGS 84 degrees, as listed */
    /* Filled by sites_build_graph. */
    Point position; /* on certain water, in the mask's coordinates */
    double moved_m; /* from the listed place to `position` */
} Site;

/* All zeros is empty. The start comes first, and the others keep their order. */
typedef struct {
    ARRAY(Site) sites;
    Arena names;
    bool encoding_is_guessed; /* the file was not Unicode, and was read as CP1252 */
    GraphCaveats caveats;     /* filled by sites_build_graph */
} SiteList;

/* Reads a text table or any point layer that GDAL opens. Messages begin with the path. Free the
 * list whether or not this succeeds. */
Status sites_read(const char *path, SiteList *list, Error *error);

/* The same for a text table in memory, in any encoding. */
Status sites_parse(const char *bytes, size_t size, SiteList *list, Error *error);

void sites_free(SiteList *list);

/* Places the sites on the mask and builds their graph, in which node i is site i. A site within
 * `snap_m` of certain water is moved onto it, and one further away is refused by name. `seed` is
 * run.seed as it is, so that every command gives the same sites the same wind. `wind` may be NULL.
 */
Status sites_build_graph(SiteList *list, const Mask *mask, const RoadmapOptions *options,
                         const WindRecord *wind, uint64_t seed, Graph **graph, Error *error);

/* Appends a line, safe for a terminal, for each site that was moved or that no world reaches, and
 * one each if the names may be misspelt or the graph has a caveat. */
void sites_describe(const SiteList *list, const Graph *graph, Text *out);
