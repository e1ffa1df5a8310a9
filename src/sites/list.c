#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "sites/reading.h"

Status site_list_decode(SiteList *list, const char *bytes, size_t size, Text *out, Error *error) {
    bool is_wide = memchr(bytes, 0, size);
    list->encoding_is_guessed |= !is_wide && !utf8_is_valid(bytes, size);
    return encoding_to_utf8(bytes, size, out, error);
}

bool lon_lat_is_within(Point a, Point b, double distance_m) {
    static const double metres_per_degree = 111195;
    double north_m = (a.y - b.y) * metres_per_degree;
    return fabs(north_m) <= distance_m &&
           hypot(north_m, remainder(a.x - b.x, 360) * metres_per_degree * cos(a.y * M_PI / 180)) <=
               distance_m;
}

Status site_list_add(SiteList *list, const SiteOptions *options, Site site, Error *error) {
    double merge_m = *site.name ? options->merge_m : fmin(options->merge_m, SITES_ONE_PLACE_M);
    list->row_count++;
    for (int i = 0; i < list->sites.count; i++) {
        Site *earlier = &list->sites.items[i];
        if (lon_lat_is_within((Point){site.lon, site.lat}, (Point){earlier->lon, earlier->lat},
                              merge_m) &&
            strcasecmp(site.name, earlier->name) == 0) {
            earlier->has_start_id |= site.has_start_id;
            return PCCTP_OK;
        }
    }
    if (list->sites.count == ROADMAP_MOST_SITES)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d sites (%s)",
                    ROADMAP_MOST_SITES, text_string(&list->columns));
    if (strlen(site.name) > SITES_LONGEST_NAME)
        return FAIL(error, PCCTP_OVER_LIMIT, "the name \"%.40s...\" is over the limit of %d bytes",
                    site.name, SITES_LONGEST_NAME);
    site.name = arena_format(&list->names, "%s", site.name);
    return site.name && ARRAY_PUSH(&list->sites, site) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static bool is_among_first(const SiteList *list, int count, const char *name) {
    for (int i = 0; i < count; i++)
        if (strcmp(list->sites.items[i].name, name) == 0)
            return true;
    return false;
}

static Status make_names_unique(SiteList *list, bool first_is_start, Error *error) {
    for (int i = 0; i < list->sites.count; i++) {
        Site *site = &list->sites.items[i];
        const char *given = *site->name                ? site->name
                            : i == 0 && first_is_start ? "start"
                                                       : arena_format(&list->names, "site %d", i);
        const char *name = given;
        for (int copy = 2; name && is_among_first(list, i, name); copy++)
            name = arena_format(&list->names, "%s (%d)", given, copy);
        if (!name)
            return FAIL_NO_MEMORY(error);
        list->renamed_count += name != given;
        site->name = name;
    }
    return PCCTP_OK;
}

/* Counts the sites of that name or, failing any, of that id. `start` is the first of them. */
static int find_start(const SiteList *list, const char *name, int *start) {
    int count = 0;
    for (int by_id = 0; by_id <= 1 && count == 0; by_id++)
        for (int i = list->sites.count - 1; i >= 0; i--) {
            const Site *site = &list->sites.items[i];
            if (by_id ? site->has_start_id : strcasecmp(site->name, name) == 0) {
                *start = i;
                count++;
            }
        }
    return count;
}

static void move_first(SiteList *list, int index) {
    Site *sites = list->sites.items, first = sites[index];
    memmove(sites + 1, sites, sizeof *sites * (size_t)index);
    sites[0] = first;
}

/* The user names the start as it is printed, so the names are made first. */
static Status start_as_told(SiteList *list, const char *name, Error *error) {
    TRY(make_names_unique(list, false, error));
    int start = 0, count = find_start(list, name, &start);
    if (count > 1)
        return FAIL(error, PCCTP_BAD_INPUT, "sites.start: %d sites go by \"%s\"", count, name);
    if (count == 0) {
        const Site *sites = list->sites.items;
        for (int i = 1; i < list->sites.count; i++)
            if (string_distance(name, sites[i].name) < string_distance(name, sites[start].name))
                start = i;
        return FAIL(error, PCCTP_BAD_INPUT,
                    "sites.start: no site is named \"%s\"; the nearest is \"%s\" (%s)", name,
                    sites[start].name, text_string(&list->columns));
    }
    move_first(list, start);
    return PCCTP_OK;
}

Status site_list_finish(SiteList *list, const SiteOptions *options, Error *error) {
    if (list->sites.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "there are no sites");
    TRY(text_status(&list->columns, error));
    if (*options->start)
        return start_as_told(list, options->start, error);
    int start = 0, count = find_start(list, SITES_START, &start);
    if (count > 1)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "two sites are named \"start\", further apart than sites.merge_m");
    list->start_is_first = count == 0;
    move_first(list, start);
    return make_names_unique(list, true, error);
}

void sites_free(SiteList *list) {
    if (!list)
        return;
    free(list->sites.items);
    arena_free(&list->names);
    text_free(&list->columns);
    *list = (SiteList){0};
}
