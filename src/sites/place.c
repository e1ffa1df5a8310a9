/* Listed sites onto a mask, and from there to their graph. */
#include "base/escape.h"
#include "base/partition.h"
#include "geo/crs.h"
#include "sites/sites.h"

typedef struct {
    const RoadmapOptions *options;
    const WindRecord *wind;
    Roadmap *roadmap;
    Transform *to_mask;
} Placer;

/* Fills `position` and `moved_m`. The distance is infinite if the mask's projection cannot hold
 * the place at all. */
static void snap(const Placer *placer, Site *site) {
    Point listed = {site->lon, site->lat};
    site->moved_m = INFINITY;
    if (fabs(site->lat) > 90 || transform_points(placer->to_mask, &listed, 1, NULL) != PCCTP_OK)
        return;
    site->position = roadmap_nearest_water(placer->roadmap, listed);
    site->moved_m = point_distance(listed, site->position);
}

/* The common slip that would explain a site far from the lake, or NULL. */
static const char *find_slip(const Placer *placer, const Site *site) {
    static const double near_lake_m = 2000;
    const struct {
        double lon, lat;
        const char *hint;
    } slips[] = {
        {site->lat, site->lon, "its longitude and latitude look swapped"},
        {-site->lon, site->lat, "its longitude seems to have the wrong sign (west is negative)"},
        {site->lon, -site->lat, "its latitude seems to have the wrong sign (south is negative)"},
        {-site->lon, -site->lat, "both of its coordinates seem to have the wrong sign"},
        {-site->lat, site->lon, "its longitude and latitude look swapped, and west is negative"},
    };
    for (int i = 0; i < COUNT_OF(slips) && site->moved_m > near_lake_m; i++) {
        Site mended = {.lon = slips[i].lon, .lat = slips[i].lat};
        snap(placer, &mended);
        if (mended.moved_m <= near_lake_m)
            return slips[i].hint;
    }
    return NULL;
}

static Status refuse_site(const Placer *placer, const SiteList *list, const Site *site, int others,
                          Error *error) {
    Text why = {0};
    if (site->moved_m < 10000)
        text_format(&why, "%.0f m", site->moved_m);
    else if (site->moved_m < 1e6)
        text_format(&why, "%.0f km", site->moved_m / 1000);
    else
        text_add(&why, "over 1000 km");
    text_add(&why, " from certain water");
    const char *slip = find_slip(placer, site);
    if (slip)
        text_format(&why, ": %s", slip);
    else
        text_format(&why, ", and graph.snap_m moves a site at most %g m", placer->options->snap_m);
    if (others > 0)
        text_format(&why, "; %d more %s too far", others, others == 1 ? "is" : "are");
    text_format(&why, " (%s)", text_string(&list->columns));
    error_set(error, "site \"%s\" (lon %.6f, lat %.6f) is %s", site->name, site->lon, site->lat,
              text_string(&why));
    text_free(&why);
    return PCCTP_BAD_INPUT;
}

static Status place_and_build(const Placer *placer, SiteList *list, uint64_t seed, Graph **graph,
                              Error *error) {
    Point positions[ROADMAP_MOST_SITES];
    const char *names[ROADMAP_MOST_SITES];
    const Site *first_refused = NULL;
    int refused = 0;
    for (int i = 0; i < list->sites.count && i < ROADMAP_MOST_SITES; i++) {
        Site *site = &list->sites.items[i];
        snap(placer, site);
        if (site->moved_m > placer->options->snap_m && refused++ == 0)
            first_refused = site;
        positions[i] = site->position;
        names[i] = site->name;
    }
    if (first_refused)
        return refuse_site(placer, list, first_refused, refused - 1, error);
    GraphRequest request = {positions, names, list->sites.count, seed, 0, placer->wind};
    TRY(roadmap_build_graph(placer->roadmap, &request, graph, error));
    list->caveats = roadmap_caveats(placer->roadmap);
    return PCCTP_OK;
}

Status sites_build_graph(SiteList *list, const Mask *mask, const RoadmapOptions *options,
                         const WindRecord *wind, uint64_t seed, Graph **graph, Error *error) {
    Placer placer = {.options = options, .wind = wind};
    *graph = NULL;
    Status status = transform_open_epsg(EPSG_LON_LAT, mask->grid.epsg, &placer.to_mask, error);
    if (status == PCCTP_OK)
        status = roadmap_create(mask, options, (Stop){0}, &placer.roadmap, error);
    if (status == PCCTP_OK)
        status = place_and_build(&placer, list, seed, graph, error);
    roadmap_free(placer.roadmap);
    transform_close(placer.to_mask);
    return status;
}

static void begin_note(const Site *site, Text *out) {
    text_add(out, "site \"");
    escape_terminal(out, site->name);
    text_add(out, "\" ");
}

static void describe_reading(const SiteList *list, Text *out) {
    text_add(out, "sites: ");
    escape_terminal(out, text_string(&list->columns));
    text_add(out, "\nthe start is \"");
    escape_terminal(out, list->sites.items[0].name);
    text_add(out, list->start_is_first ? "\", the first listed; --start names another\n" : "\"\n");
    if (list->row_count > list->sites.count)
        text_format(out,
                    "%d rows were merged into %d site%s, as repeated samples (sites.merge_m)\n",
                    list->row_count, list->sites.count, list->sites.count == 1 ? "" : "s");
    if (list->renamed_count > 0)
        text_format(
            out, "sites numbered because one further off than sites.merge_m has their name: %d\n",
            list->renamed_count);
    if (list->encoding_is_guessed)
        text_add(
            out,
            "the sites were read as CP1252; if their names look wrong, save the file as UTF-8\n");
}

void sites_describe(const SiteList *list, const Graph *graph, Text *out) {
    describe_reading(list, out);
    if (list->caveats.unweighed_short_cuts > 0)
        text_format(out,
                    "possible short cuts left out past the limit of graph.most_short_cuts: %d\n",
                    list->caveats.unweighed_short_cuts);
    if (list->caveats.cut_fetches > 0)
        text_format(out,
                    "water runs off the mask, so the waves on %d of the edges may be higher than "
                    "reckoned; set wind.beyond_mask_m to how far it goes on\n",
                    list->caveats.cut_fetches);
    int *joined = partition_create(graph->nodes.count);
    out->out_of_memory |= !joined;
    for (int i = 0; joined && i < graph->edges.count; i++)
        if (graph->edges.items[i].p_blocked < 1)
            partition_join(joined, graph->edges.items[i].u, graph->edges.items[i].v);
    for (int i = 0; joined && i < list->sites.count; i++) {
        const Site *site = &list->sites.items[i];
        if (site->moved_m > 0) {
            begin_note(site, out);
            text_format(out, "was moved %.0f m onto certain water\n", site->moved_m);
        }
        if (partition_find(joined, i) != partition_find(joined, graph->start)) {
            begin_note(site, out);
            text_add(out, "cannot be reached from the start in any world\n");
        }
    }
    free(joined);
}
