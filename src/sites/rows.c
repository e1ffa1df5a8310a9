#include "sites/rows.h"

#include <string.h>
#include <strings.h>

#include "base/hash.h"

/* Far more than the most sites can have, however their samples scatter. */
enum { MOST_PLACES = 20000 };

/* The columns are kept by falling rank, and otherwise in the table's order. */
static void offer_column(SiteRows *rows, NameColumn column) {
    int at = rows->column_count;
    for (; at > 0 && rows->columns[at - 1].rank < column.rank; at--)
        if (at < MOST_NAME_COLUMNS)
            rows->columns[at] = rows->columns[at - 1];
    if (at < MOST_NAME_COLUMNS)
        rows->columns[at] = column;
    rows->column_count += rows->column_count < MOST_NAME_COLUMNS;
}

static bool is_the_named_column(const SiteRows *rows, const char *heading) {
    return *rows->options->name_column && strcasecmp(heading, rows->options->name_column) == 0;
}

Status site_rows_begin(SiteRows *rows, const char *const *headings, const CellType *types,
                       int count, const char *positions, Error *error) {
    uint64_t hash = hash_text(0, positions);
    for (int i = 0; i < count; i++)
        hash = hash_text(hash, headings[i]);
    /* A header may be repeated on every page, and the folders of a KML file share theirs. */
    if (hash == rows->header_hash)
        return PCCTP_OK;
    TRY(site_rows_flush(rows, error));
    rows->header_hash = hash;
    rows->column_count = 0;
    if (!(rows->positions = arena_format(&rows->strings, "%s", positions)))
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < count; i++) {
        NameColumn column = {i, arena_format(&rows->strings, "%s", headings[i]),
                             heading_read(headings[i]).name_rank, types ? types[i] : CELL_ANY};
        if (!column.heading)
            return FAIL_NO_MEMORY(error);
        if (is_the_named_column(rows, column.heading))
            column.rank = NAME_RANK_CHOSEN;
        if (column.rank > (column.type == CELL_OTHER ? NAME_RANK_UNKNOWN : NAME_RANK_NONE))
            offer_column(rows, column);
    }
    return PCCTP_OK;
}

static Status find_place(SiteRows *rows, SiteRow *row, Error *error) {
    double within_m = fmin(rows->options->merge_m, SITES_ONE_PLACE_M);
    for (row->place = 0; row->place < rows->places.count; row->place++)
        if (lon_lat_is_within(row->lon_lat, rows->places.items[row->place], within_m))
            return PCCTP_OK;
    if (rows->places.count == MOST_PLACES)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d sites", ROADMAP_MOST_SITES);
    return ARRAY_PUSH(&rows->places, row->lon_lat) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static const char *keep_on_one_line(Arena *strings, const char *cell) {
    char *kept = arena_copy(strings, cell, strlen(cell) + 1);
    for (char *at = kept; at && *at; at++)
        *at = (unsigned char)*at < ' ' ? ' ' : *at;
    return kept ? string_trim(kept) : NULL;
}

Status site_rows_add(SiteRows *rows, const char *const *cells, int count, Point lon_lat,
                     Error *error) {
    if (rows->total++ == SITES_MOST_ROWS)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d rows", SITES_MOST_ROWS);
    SiteRow row = {.lon_lat = lon_lat};
    TRY(angle_check(AXIS_LON, &row.lon_lat.x, error));
    TRY(angle_check(AXIS_LAT, &row.lon_lat.y, error));
    TRY(find_place(rows, &row, error));
    for (int i = 0; i < rows->column_count; i++) {
        int index = rows->columns[i].index;
        if (!(row.names[i] = keep_on_one_line(&rows->strings, index < count ? cells[index] : "")))
            return FAIL_NO_MEMORY(error);
    }
    return ARRAY_PUSH(&rows->held, row) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status refuse_name_column(const SiteRows *rows, Error *error) {
    Text others = {0};
    for (int i = 0; i < rows->column_count && i < 5; i++)
        text_format(&others, "%s\"%.40s\"", i ? ", " : "; there are ", rows->columns[i].heading);
    error_set(error, "sites.name_column: there is no column \"%.60s\"%s",
              rows->options->name_column, text_string(&others));
    text_free(&others);
    return PCCTP_BAD_INPUT;
}

static void note_columns(const SiteRows *rows, int names) {
    Text *columns = &rows->list->columns;
    if (columns->length > 0)
        text_add(columns, "; then ");
    if (names < 0)
        text_format(columns, "no column of names, %s", rows->positions);
    else
        text_format(columns, "names from \"%.60s\", %s", rows->columns[names].heading,
                    rows->positions);
}

static bool has_start_id(const SiteRows *rows, const SiteRow *row) {
    const char *start = *rows->options->start ? rows->options->start : SITES_START;
    for (int i = 0; i < rows->column_count; i++) {
        NameRank rank = rows->columns[i].rank;
        if ((rank == NAME_RANK_ID || rank >= NAME_RANK_SITE_ID) &&
            !strcasecmp(row->names[i], start))
            return true;
    }
    return false;
}

Status site_rows_flush(SiteRows *rows, Error *error) {
    if (rows->held.count == 0)
        return PCCTP_OK;
    int names = 0;
    if (!*rows->options->name_column)
        TRY(site_rows_choose_names(rows, &names, error));
    else if (rows->column_count == 0 || rows->columns[0].rank != NAME_RANK_CHOSEN)
        return refuse_name_column(rows, error);
    note_columns(rows, names);
    for (int i = 0; i < rows->held.count; i++) {
        const SiteRow *row = &rows->held.items[i];
        Site site = {names < 0 ? "" : row->names[names], row->lon_lat.x, row->lon_lat.y,
                     .has_start_id = has_start_id(rows, row)};
        if (names >= 0 && rows->columns[names].type == CELL_ANY && !strcasecmp(site.name, "total"))
            return FAIL(error, PCCTP_BAD_INPUT,
                        "\"%s\" looks like a row of sums; remove or rename it", site.name);
        TRY(site_list_add(rows->list, rows->options, site, error));
    }
    rows->held.count = rows->places.count = 0;
    return PCCTP_OK;
}

void site_rows_free(SiteRows *rows) {
    free(rows->held.items);
    free(rows->places.items);
    arena_free(&rows->strings);
}
