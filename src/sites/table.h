/* Reads a table of sites a row at a time, from text or from a spreadsheet. */
#pragma once

#include "geo/crs.h"
#include "sites/rows.h"

/* Set up `rows`; the rest is zeros. */
typedef struct {
    SiteRows rows;
    bool has_header, has_data;
    int width; /* of the header */
    int columns[AXIS_COUNT];
    Heading headings[AXIS_COUNT];
    Transform *transform; /* from sites.epsg */
} SiteTable;

bool row_is_header(const SiteOptions *options, const char *const *cells, int count);

/* The cells are trimmed UTF-8. Rows above the header are passed over. */
Status site_table_add_row(SiteTable *table, const char *const *cells, int count, Error *error);

/* The failure of a file in which no row was a header. */
Status site_table_refuse_headless(const SiteOptions *options, Error *error);
void site_table_free(SiteTable *table);
