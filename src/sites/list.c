#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "sites/angle.h"
#include "sites/reading.h"

Status site_list_decode(SiteList *list, const char *bytes, size_t size, Text *out, Error *error) {
    bool is_wide = memchr(bytes, 0, size);
    list->encoding_is_guessed |= !is_wide && !utf8_is_valid(bytes, size);
    return encoding_to_utf8(bytes, size, out, error);
}

Status site_list_add(SiteList *list, const char *name, double lon, double lat, Error *error) {
    if (list->sites.count == ROADMAP_MOST_SITES)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d sites", ROADMAP_MOST_SITES);
    if (strlen(name) > SITES_LONGEST_NAME)
        return FAIL(error, PCCTP_OVER_LIMIT, "the name \"%.40s...\" is over the limit of %d bytes",
                    name, SITES_LONGEST_NAME);
    TRY(angle_check(AXIS_LON, &lon, error));
    TRY(angle_check(AXIS_LAT, &lat, error));
    char *kept = arena_format(&list->names, "%s", name);
    if (!kept)
        return FAIL_NO_MEMORY(error);
    for (char *at = kept; *at; at++)
        *at = (unsigned char)*at < ' ' ? ' ' : *at;
    Site site = {.name = string_trim(kept), .lon = lon, .lat = lat};
    return ARRAY_PUSH(&list->sites, site) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status move_start_first(SiteList *list, Error *error) {
    Site *sites = list->sites.items;
    int start = -1;
    for (int i = 0; i < list->sites.count; i++) {
        if (strcasecmp(sites[i].name, "start") != 0)
            continue;
        if (start >= 0)
            return FAIL(error, PCCTP_BAD_INPUT, "two sites are named \"start\"");
        start = i;
    }
    if (start > 0) {
        Site first = sites[start];
        memmove(sites + 1, sites, sizeof *sites * (size_t)start);
        sites[0] = first;
    }
    return PCCTP_OK;
}

static bool is_among_first(const SiteList *list, int count, const char *name) {
    for (int i = 0; i < count; i++)
        if (strcmp(list->sites.items[i].name, name) == 0)
            return true;
    return false;
}

Status site_list_finish(SiteList *list, Error *error) {
    if (list->sites.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "there are no sites");
    TRY(move_start_first(list, error));
    for (int i = 0; i < list->sites.count; i++) {
        Site *site = &list->sites.items[i];
        const char *given = *site->name ? site->name
                            : i == 0    ? "start"
                                        : arena_format(&list->names, "site %d", i);
        const char *name = given;
        for (int copy = 2; name && is_among_first(list, i, name); copy++)
            name = arena_format(&list->names, "%s (%d)", given, copy);
        if (!name)
            return FAIL_NO_MEMORY(error);
        site->name = name;
    }
    return PCCTP_OK;
}

void sites_free(SiteList *list) {
    if (!list)
        return;
    free(list->sites.items);
    arena_free(&list->names);
    *list = (SiteList){0};
}
