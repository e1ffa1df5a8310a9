/* What the readers of site lists share. */
#pragma once

#include "base/table_reader.h"
#include "sites/heading.h"
#include "sites/sites.h"

enum { SITES_MOST_BYTES = 4 << 20, SITES_LONGEST_NAME = 200 };

/* Appends the bytes as UTF-8, and notes in the list if their encoding had to be guessed. */
Status site_list_decode(SiteList *list, const char *bytes, size_t size, Text *out, Error *error);

/* Takes a name in UTF-8, which may be empty. */
Status site_list_add(SiteList *list, const char *name, double lon, double lat, Error *error);

/* Puts the start first and makes every name unique. */
Status site_list_finish(SiteList *list, Error *error);

/* Reads a table a row at a time, from text or from a spreadsheet. Set `list`; the rest is zeros. */
typedef struct {
    SiteList *list;
    bool has_header;
    int width;                 /* of the header */
    int columns[COLUMN_KINDS]; /* -1 if there is no such column */
    bool negative[2];
} SiteTable;

bool row_is_header(const char *const *cells, int count);

/* The cells are trimmed UTF-8. Rows above the header are passed over. */
Status site_table_add_row(SiteTable *table, const char *const *cells, int count, Error *error);

/* Fails if there was no header. */
Status site_table_finish(const SiteTable *table, Error *error);
