/* Below the header, a row is a site, is plainly not one, or is refused. */
#include "sites/table.h"

#include <string.h>
#include <strings.h>

#include "base/table_reader.h"

static const char *const axis_settings[AXIS_COUNT] = {"sites.lon_column", "sites.lat_column"};

static const char *named_column(const SiteOptions *options, Axis axis) {
    return axis == AXIS_LON ? options->lon_column : options->lat_column;
}

/* How well the cell would do as the heading of that axis; 0 for not at all. */
static int rank_as(const SiteOptions *options, Axis axis, const char *cell, Heading heading) {
    if (*named_column(options, axis))
        return strcasecmp(cell, named_column(options, axis)) == 0;
    if (heading.axis != axis)
        return 0;
    bool wanted = options->epsg != 0 && options->epsg != EPSG_LON_LAT;
    return wanted && heading.axis_rank == AXIS_RANK_XY ? AXIS_RANK_STANDARDISED + 1
                                                       : (int)heading.axis_rank;
}

bool row_is_header(const SiteOptions *options, const char *const *cells, int count) {
    bool has[AXIS_COUNT] = {false};
    for (int i = 0; i < count; i++) {
        Heading heading = heading_read(cells[i]);
        for (Axis axis = 0; axis < AXIS_COUNT; axis++)
            has[axis] |= rank_as(options, axis, cells[i], heading) > 0;
    }
    /* A site may be named "Long Bay", with a note that says "lat is rough". */
    int angles = 0;
    for (int i = 0; has[AXIS_LON] && has[AXIS_LAT] && i < count; i++)
        angles += angle_is_one(cells[i]) && strpbrk(cells[i], ".,°");
    return has[AXIS_LON] && has[AXIS_LAT] && angles < 2;
}

static Status choose_column(SiteTable *table, Axis axis, const char *const *cells, Error *error) {
    int best_rank = 0, rival = -1, part = -1, *best = &table->columns[axis];
    for (int i = 0; i < table->width; i++) {
        Heading heading = heading_read(cells[i]);
        int rank = rank_as(table->rows.options, axis, cells[i], heading);
        if (rank > 0 && heading.is_part)
            part = i;
        if (rank == 0 || rank < best_rank)
            continue;
        rival = rank == best_rank ? i : -1;
        if (rival < 0) {
            best_rank = rank;
            *best = i;
            table->headings[axis] = heading;
        }
    }
    /* Whole degrees would lose the minutes in the column beside them. */
    if (rival < 0 && part != *best && best_rank < AXIS_RANK_DECIMAL)
        rival = part;
    if (rival >= 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "both \"%.60s\" and \"%.60s\" could be the %s; keep one, or set %s",
                    cells[*best], cells[rival], axis_names[axis], axis_settings[axis]);
    return PCCTP_OK;
}

static Status read_header(SiteTable *table, const char *const *cells, int count, Error *error) {
    table->has_header = true;
    table->has_data = false;
    table->width = count;
    for (Axis axis = 0; axis < AXIS_COUNT; axis++)
        TRY(choose_column(table, axis, cells, error));
    int epsg = table->rows.options->epsg;
    if (epsg && !table->transform)
        TRY(transform_open_epsg(epsg, EPSG_LON_LAT, &table->transform, error));
    Text positions = {0};
    text_format(&positions, "%s from \"%.60s\", %s from \"%.60s\"", epsg ? "x" : "longitude",
                cells[table->columns[AXIS_LON]], epsg ? "y" : "latitude",
                cells[table->columns[AXIS_LAT]]);
    Status status = text_status(&positions, error);
    if (status == PCCTP_OK)
        status = site_rows_begin(&table->rows, cells, NULL, count, positions.data, error);
    text_free(&positions);
    return status;
}

/* "(deg)", or a width and a type such as "16s" in the USGS's RDB files. */
static bool is_unit(const char *cell) {
    size_t digits = strspn(cell, "0123456789");
    if (digits > 0)
        return strcmp(cell + digits, "s") == 0 || strcmp(cell + digits, "n") == 0;
    return !strpbrk(cell, "0123456789") && (strcasestr(cell, "deg") || strstr(cell, "°"));
}

static Status read_coordinate(const SiteTable *table, Axis axis, const char *text, double *value,
                              Error *error) {
    const Heading *heading = &table->headings[axis];
    char spaced[ANGLE_TEXT_SIZE];
    if (heading->sexagesimal && angle_unpack(text, spaced))
        text = spaced;
    else if (table->transform && !heading->negative && coordinate_parse(text, value))
        return PCCTP_OK;
    return angle_parse(text, axis, heading->negative, value, error);
}

static const char *cell_of(const SiteTable *table, Axis axis, const char *const *cells, int count) {
    return table->columns[axis] < count ? cells[table->columns[axis]] : "";
}

static Status read_site(SiteTable *table, const char *const *cells, int count, Error *error) {
    const char *lon = cell_of(table, AXIS_LON, cells, count);
    const char *lat = cell_of(table, AXIS_LAT, cells, count);
    if (!table->has_data && is_unit(lon) && is_unit(lat))
        return PCCTP_OK;
    table->has_data = true;
    if (count > table->width)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%d fields, but the header has %d; put quotes round any name or decimal comma "
                    "that holds the separator",
                    count, table->width);
    Point point;
    TRY(read_coordinate(table, AXIS_LON, lon, &point.x, error));
    TRY(read_coordinate(table, AXIS_LAT, lat, &point.y, error));
    if (table->transform)
        TRY(transform_points(table->transform, &point, 1, error));
    return site_rows_add(&table->rows, cells, count, point, error);
}

static bool is_coordinate(const char *cell) {
    double number;
    return coordinate_parse(cell, &number) || angle_is_one(cell);
}

Status site_table_add_row(SiteTable *table, const char *const *cells, int count, Error *error) {
    int filled = row_count_filled(cells, count);
    if (filled == 0 || (table->has_header && row_is_comment(cells)))
        return PCCTP_OK;
    /* Reading every cell of every row as a heading would be slow. */
    bool has_position = table->has_header &&
                        is_coordinate(cell_of(table, AXIS_LON, cells, count)) &&
                        is_coordinate(cell_of(table, AXIS_LAT, cells, count));
    if (!has_position && row_is_header(table->rows.options, cells, filled))
        return read_header(table, cells, count, error);
    return table->has_header ? read_site(table, cells, filled, error) : PCCTP_OK;
}

Status site_table_refuse_headless(const SiteOptions *options, Error *error) {
    const char *lon = options->lon_column, *lat = options->lat_column;
    if (*lon || *lat)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "no header has both %.60s and %.60s (sites.lon_column and lat_column)",
                    *lon ? lon : "a longitude", *lat ? lat : "a latitude");
    return FAIL(error, PCCTP_BAD_INPUT,
                "no header names a longitude and a latitude column; begin with a line such as "
                "name,lon,lat, or set sites.lon_column and lat_column");
}

void site_table_free(SiteTable *table) {
    site_rows_free(&table->rows);
    transform_close(table->transform);
}
