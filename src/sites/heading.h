/* What the heading of a table's column says that it holds. */
#pragma once

#include <stdbool.h>

#include "sites/angle.h"

/* Of a table's columns for one axis, the highest is used. */
typedef enum {
    AXIS_RANK_NONE,
    AXIS_RANK_MENTIONED, /* "Latitude error" */
    AXIS_RANK_XY,
    AXIS_RANK_SEXAGESIMAL,
    AXIS_RANK_PLAIN,
    AXIS_RANK_DECIMAL,      /* "dec_lat_va", beside "lat_va" */
    AXIS_RANK_STANDARDISED, /* "LatitudeStandardized", beside "Latitude" in the sampler's datum */
} AxisRank;

/* How surely a column holds the sites' names. */
typedef enum {
    NAME_RANK_NONE,        /* a coordinate, "OrganizationFormalName" */
    NAME_RANK_UNKNOWN,     /* no word that we know */
    NAME_RANK_MENTIONED,   /* "Site visited", "Monitori_1" */
    NAME_RANK_ID,          /* "id" */
    NAME_RANK_OTHER_NAME,  /* "Lake name" */
    NAME_RANK_SITE_ID,     /* "site_no" */
    NAME_RANK_DESCRIPTION, /* "Site description" */
    NAME_RANK_SITE,        /* "Station" */
    NAME_RANK_NAME,        /* "Name", "MonitoringLocationName" */
    NAME_RANK_CHOSEN,      /* by the user */
} NameRank;

typedef struct {
    NameRank name_rank;
    AxisRank axis_rank;
    Axis axis;
    bool negative;    /* "Longitude (°W)" */
    bool sexagesimal; /* "Latitude (DMS)" */
    bool is_part;     /* "Latitude minutes" */
} Heading;

Heading heading_read(const char *text);
