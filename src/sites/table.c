/* Rows of cells into sites. Below the header, a row is a site, is plainly not one, or is refused.
 */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "sites/angle.h"
#include "sites/reading.h"

static bool is_angle(const char *cell) {
    double degrees;
    return angle_parse(cell, AXIS_LON, false, &degrees, NULL) == PCCTP_OK ||
           angle_parse(cell, AXIS_LAT, false, &degrees, NULL) == PCCTP_OK;
}

bool row_is_header(const char *const *cells, int count) {
    bool has[COLUMN_KINDS] = {false};
    for (int i = 0; i < count; i++) {
        Heading heading = heading_read(cells[i]);
        has[heading.kind] |= heading.rank > 0;
    }
    /* A site may be named "Long Bay", with a note that says "lat is rough". */
    int angles = 0;
    for (int i = 0; has[COLUMN_LON] && has[COLUMN_LAT] && i < count; i++)
        angles += is_angle(cells[i]) && strpbrk(cells[i], ".,°");
    return has[COLUMN_LON] && has[COLUMN_LAT] && angles < 2;
}

static Status read_header(SiteTable *table, const char *const *cells, int count, Error *error) {
    *table = (SiteTable){.list = table->list, .has_header = true, .width = count};
    for (ColumnKind kind = 0; kind < COLUMN_KINDS; kind++) {
        Heading best = {0};
        int column = -1, rival = -1;
        for (int i = 0; i < count; i++) {
            Heading heading = heading_read(cells[i]);
            if (heading.kind != kind || heading.rank == 0 || heading.rank < best.rank)
                continue;
            rival = heading.rank == best.rank ? i : -1;
            if (rival < 0) {
                best = heading;
                column = i;
            }
        }
        table->columns[kind] = column;
        if (kind == COLUMN_NAME)
            break;
        table->negative[kind] = best.negative;
        if (rival >= 0)
            return FAIL(error, PCCTP_BAD_INPUT,
                        "both \"%.60s\" and \"%.60s\" could be the %s; keep one", cells[column],
                        cells[rival], axis_names[kind]);
    }
    return PCCTP_OK;
}

static const char *cell_of(const SiteTable *table, ColumnKind kind, const char *const *cells,
                           int count) {
    int column = table->columns[kind];
    return column >= 0 && column < count ? cells[column] : "";
}

/* Without a heading that we know, names are in the first column that begins with words. */
static void guess_name_column(SiteTable *table, const char *const *cells, int count) {
    for (int i = 0; i < count && table->columns[COLUMN_NAME] < 0; i++)
        if (*cells[i] && !isdigit((unsigned char)cells[i][0]) && !is_angle(cells[i]))
            table->columns[COLUMN_NAME] = i;
}

static bool has_digit(const char *text) {
    return strpbrk(text, "0123456789");
}

/* "(deg)" under both headings. */
static bool is_units_row(const SiteTable *table, const char *lon, const char *lat) {
    return table->list->sites.count == 0 && !has_digit(lon) && !has_digit(lat) &&
           (strcasestr(lon, "deg") || strstr(lon, "°")) &&
           (strcasestr(lat, "deg") || strstr(lat, "°"));
}

static Status read_site(SiteTable *table, const char *const *cells, int count, Error *error) {
    const char *texts[AXIS_COUNT] = {cell_of(table, COLUMN_LON, cells, count),
                                     cell_of(table, COLUMN_LAT, cells, count)};
    if (is_units_row(table, texts[AXIS_LON], texts[AXIS_LAT]))
        return PCCTP_OK;
    if (count > table->width)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%d fields, but the header has %d; put quotes round any name or decimal comma "
                    "that holds the separator",
                    count, table->width);
    if (table->list->sites.count == 0)
        guess_name_column(table, cells, count);
    const char *name = cell_of(table, COLUMN_NAME, cells, count);
    if (strcasecmp(name, "total") == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "\"%s\" looks like a row of sums; remove or rename it",
                    name);
    double degrees[AXIS_COUNT];
    for (Axis axis = 0; axis < AXIS_COUNT; axis++)
        TRY(angle_parse(texts[axis], axis, table->negative[axis], &degrees[axis], error));
    return site_list_add(table->list, name, degrees[AXIS_LON], degrees[AXIS_LAT], error);
}

Status site_table_add_row(SiteTable *table, const char *const *cells, int count, Error *error) {
    int filled = row_count_filled(cells, count);
    if (filled == 0 || (table->has_header && row_is_comment(cells)))
        return PCCTP_OK;
    if (row_is_header(cells, filled))
        return read_header(table, cells, count, error);
    if (!table->has_header)
        return PCCTP_OK;
    return read_site(table, cells, filled, error);
}

Status site_table_finish(const SiteTable *table, Error *error) {
    if (!table->has_header)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "no header names a longitude and a latitude column; begin with a line such as "
                    "name,lon,lat");
    return site_list_finish(table->list, error);
}
