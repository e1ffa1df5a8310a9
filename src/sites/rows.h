/* The rows of a table or a layer, held until it is known which column names the sites. */
#pragma once

#include "sites/heading.h"
#include "sites/reading.h"

enum { MOST_NAME_COLUMNS = 12 };

/* What a layer declares of a field. A table's columns are all CELL_ANY. */
typedef enum { CELL_ANY, CELL_TEXT, CELL_OTHER } CellType;

/* A column that could name the sites. */
typedef struct {
    int index;
    const char *heading;
    NameRank rank;
    CellType type;
} NameColumn;

typedef struct {
    Point lon_lat;
    int place; /* the same for rows at one place */
    const char *names[MOST_NAME_COLUMNS];
} SiteRow;

/* Set the first two; the rest is zeros. */
typedef struct {
    const SiteOptions *options;
    SiteList *list;
    int total; /* of the rows ever added */
    /* Of the rows that are held: */
    uint64_t header_hash;
    const char *positions;
    NameColumn columns[MOST_NAME_COLUMNS];
    int column_count;
    ARRAY(SiteRow) held;
    ARRAY(Point) places;
    Arena strings;
} SiteRows;

/* Starts on the rows under a header. `positions` tells the user where those come from, and `types`
 * may be NULL. All text is trimmed UTF-8. */
Status site_rows_begin(SiteRows *rows, const char *const *headings, const CellType *types,
                       int count, const char *positions, Error *error);
Status site_rows_add(SiteRows *rows, const char *const *cells, int count, Point lon_lat,
                     Error *error);

/* Names the rows that are held, and moves them to the list. */
Status site_rows_flush(SiteRows *rows, Error *error);
void site_rows_free(SiteRows *rows);

/* Sets `best` to an index into `columns`, or to -1 if none of them names the sites. */
Status site_rows_choose_names(const SiteRows *rows, int *best, Error *error);
