/* What the readers of site lists share. */
#pragma once

#include "sites/sites.h"

#define SITES_START "start"

enum { SITES_MOST_BYTES = 64 << 20, SITES_MOST_ROWS = 200000, SITES_LONGEST_NAME = 200 };

/* Rows this close are at one place, whatever they are called: a pixel, and the error of GPS. */
enum { SITES_ONE_PLACE_M = 10 };

bool lon_lat_is_within(Point a, Point b, double distance_m);

/* Appends the bytes as UTF-8, and notes in the list if their encoding had to be guessed. */
Status site_list_decode(SiteList *list, const char *bytes, size_t size, Text *out, Error *error);

/* Copies the name, which may be empty. Another sample of a listed site is only counted. */
Status site_list_add(SiteList *list, const SiteOptions *options, Site site, Error *error);

/* Puts the start first and makes every name unique. */
Status site_list_finish(SiteList *list, const SiteOptions *options, Error *error);
