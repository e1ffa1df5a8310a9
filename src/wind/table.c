/* A file may hold notes, and then several tables. Below a header of wind, a row is an observation,
 * is plainly not one, or is refused. */
#include "wind/table.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/encoding.h"
#include "base/table_reader.h"
#include "imagery/words.h"
#include "wind/cells.h"
#include "wind/columns.h"

typedef enum { IN_NOTES, IN_WIND, IN_OTHER_TABLE } Part;

typedef struct {
    const WindOptions *options;
    WindRows *rows;
    TableReader reader;
    Part part;
    WindColumns columns;
    bool follows_header;
    int offset_column; /* where the row before had "utc_offset_seconds", or NO_COLUMN */
    Zone zone;         /* from that note */
    bool saw_speeds, saw_wind, saw_date, saw_time_of_day;
    double greatest_bare_direction; /* of those without a unit, or -1 */
} Parser;

static bool is_header(const void *options, const char *const *cells, int count) {
    WindColumns columns = wind_columns_find(options, cells, count);
    return wind_columns_have_time(&columns) && (wind_columns_have(&columns, FIELD_SPEED) ||
                                                wind_columns_have(&columns, FIELD_DIRECTION));
}

static Status begin_table(Parser *parser, const WindColumns *columns, Error *error) {
    static const char *const names[] = {[FIELD_SPEED] = "speed", [FIELD_DIRECTION] = "direction"};
    bool has_speeds = wind_columns_have(columns, FIELD_SPEED);
    parser->saw_speeds |= has_speeds;
    parser->part =
        has_speeds && wind_columns_have(columns, FIELD_DIRECTION) ? IN_WIND : IN_OTHER_TABLE;
    if (parser->part != IN_WIND)
        return PCCTP_OK;
    for (WindField field = FIELD_SPEED; field <= FIELD_DIRECTION; field++)
        if (columns->rivals[field] != NO_COLUMN)
            return FAIL(error, PCCTP_BAD_INPUT,
                        "both \"%.60s\" and \"%.60s\" could be the wind's %s; name one as "
                        "wind.%s_column",
                        parser->reader.cells[columns->of[field]],
                        parser->reader.cells[columns->rivals[field]], names[field], names[field]);
    parser->columns = *columns;
    parser->saw_wind = parser->follows_header = true;
    return PCCTP_OK;
}

/* Open-Meteo gives its zone in a small table above the others. Returns whether this is its header.
 */
static bool find_offset_column(Parser *parser, int count) {
    for (int i = 0; i < count; i++)
        if (text_has_any(parser->reader.cells[i], "utc_offset_seconds utcoffsetseconds"))
            parser->offset_column = i;
    return parser->offset_column != NO_COLUMN;
}

static Status read_offset(Parser *parser, int count, Error *error) {
    const char *cell =
        parser->offset_column < count ? parser->reader.cells[parser->offset_column] : "";
    char *end;
    double offset_s = strtod(cell, &end);
    if (end == cell || *end || !(fabs(offset_s) <= 14 * HOUR_S))
        return FAIL(error, PCCTP_BAD_INPUT, "\"%.40s\" is not an offset from UTC in seconds", cell);
    parser->zone = (Zone){true, (int)offset_s};
    parser->offset_column = NO_COLUMN;
    parser->part = IN_NOTES;
    return PCCTP_OK;
}

static const char *cell_of(const Parser *parser, WindField field) {
    return wind_cell(&parser->columns, field, parser->reader.cells, parser->reader.count);
}

/* Returns whether the row is one of units, and takes them if so. */
static bool read_units(Parser *parser) {
    WindHeading *headings = parser->columns.headings;
    const char *cell = cell_of(parser, FIELD_SPEED);
    WindHeading speed = wind_heading_read(cell);
    if (!speed.is_only_a_unit || !speed.speed_unit || isdigit((unsigned char)*cell))
        return false;
    headings[FIELD_SPEED].speed_unit = speed.speed_unit;
    DirectionUnit unit = wind_heading_read(cell_of(parser, FIELD_DIRECTION)).direction_unit;
    if (unit)
        headings[FIELD_DIRECTION].direction_unit = unit;
    for (WindField field = FIELD_DATE; field <= FIELD_TIME; field++)
        if (!headings[field].zone.is_known)
            headings[field].zone = zone_find(cell_of(parser, field));
    return true;
}

/* A short row is usual where its last values are missing, but between spaces a gap would shift the
 * others. NDBC marks its gaps, and has only ever left off a last column. */
static Status check_width(const Parser *parser, int filled, Error *error) {
    const TableReader *reader = &parser->reader;
    int width = parser->columns.width;
    if (filled > width ||
        (reader->separator == ' ' && filled < width - (parser->columns.is_ndbc ? 1 : 0)))
        return FAIL(error, PCCTP_BAD_INPUT, "%d fields, but the header has %d", filled, width);
    if (reader->count < width && !table_reader_has_row(reader) && !strchr("\r\n", reader->at[-1]))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the file is cut short, after %d of the row's %d fields", reader->count, width);
    return PCCTP_OK;
}

static Status read_wind(Parser *parser, Observation *row, Error *error) {
    const WindOptions *options = parser->options;
    const WindHeading *speed = &parser->columns.headings[FIELD_SPEED];
    SpeedUnit speed_unit = speed->speed_unit ? speed->speed_unit : options->speed_unit;
    TRY(speed_read(cell_of(parser, FIELD_SPEED), &speed_unit, &row->speed_m_s, error));
    parser->rows->speed_units |= 1U << speed_unit;
    /* The one-seventh power law of the wind's profile. */
    row->speed_m_s *=
        pow(10 / (speed->height_m > 0 ? speed->height_m : options->height_m), 1.0 / 7);

    DirectionUnit unit = parser->columns.headings[FIELD_DIRECTION].direction_unit;
    bool is_bare;
    TRY(direction_read(cell_of(parser, FIELD_DIRECTION), unit ? unit : options->direction_unit,
                       &row->from_deg, &is_bare, error));
    /* 99 would also be "variable" in tens of degrees. */
    if (is_bare && row->from_deg != 99)
        parser->greatest_bare_direction = fmax(parser->greatest_bare_direction, row->from_deg);
    return PCCTP_OK;
}

static Status add_observation(Parser *parser, const Stamp *stamp, int filled, Error *error) {
    Observation row = {stamp->clock_s, stamp->zone.is_known ? stamp->zone : parser->zone, 0, 0};
    TRY(check_width(parser, filled, error));
    TRY(read_wind(parser, &row, error));
    parser->saw_date = true;
    parser->saw_time_of_day |= stamp->has_time;
    if (parser->rows->list.count == WIND_MOST_ROWS)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d rows", WIND_MOST_ROWS);
    return ARRAY_PUSH(&parser->rows->list, row) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* A spreadsheet's "#N/A" or "#REF!" in the first column is no comment. */
static bool is_comment(const char *const *cells) {
    return row_is_comment(cells) && !isupper((unsigned char)cells[0][1]);
}

static Status add_row(Parser *parser, Error *error) {
    const TableReader *reader = &parser->reader;
    int filled = row_count_filled(reader->cells, reader->count);
    if (filled == 0)
        return PCCTP_OK;
    if (parser->offset_column != NO_COLUMN)
        return read_offset(parser, filled, error);
    bool follows_header = parser->follows_header;
    parser->follows_header = false;
    if (follows_header && read_units(parser))
        return PCCTP_OK;

    Stamp stamp;
    Status refusal = PCCTP_OK;
    if (parser->part == IN_WIND && !is_comment(reader->cells)) {
        refusal = wind_row_time(&parser->columns, parser->options->date_order, reader->cells,
                                filled, &stamp, error);
        if (refusal == PCCTP_OK)
            return add_observation(parser, &stamp, filled, error);
    }
    if (find_offset_column(parser, filled))
        return PCCTP_OK;
    WindColumns columns = wind_columns_find(parser->options, reader->cells,
                                            reader->separator == ' ' ? filled : reader->count);
    bool has_speeds = wind_columns_have(&columns, FIELD_SPEED);
    bool has_wind = has_speeds && wind_columns_have(&columns, FIELD_DIRECTION);
    if (wind_columns_have_time(&columns) && filled > 1 &&
        (has_wind || parser->part != IN_WIND || !is_comment(reader->cells)))
        return has_speeds || parser->part != IN_NOTES ? begin_table(parser, &columns, error)
                                                      : PCCTP_OK;
    parser->rows->passed_over += parser->part != IN_NOTES;
    return refusal;
}

static Status check_whole(const Parser *parser, Error *error) {
    if (!parser->saw_speeds)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "no header names a time and a wind speed; begin with a line such as "
                    "time,speed (m/s),direction (deg), or set wind.speed_column");
    if (!parser->saw_wind)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "it has wind speeds but no directions, which fetch depends on; get it again "
                    "with them, or set wind.direction_column");
    if (parser->saw_date && !parser->saw_time_of_day)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "it has dates but no times of day; daily values would hide the windy hours");
    if (parser->greatest_bare_direction >= 0 && parser->greatest_bare_direction <= 36)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "its directions have no unit and none is above 36; set wind.direction_unit to "
                    "degrees or tens");
    return PCCTP_OK;
}

static Status read_rows(Parser *parser, const char *text, Error *error) {
    TableReader *reader = &parser->reader;
    TRY(table_reader_start(reader, text, is_header, parser->options, error));
    while (table_reader_has_row(reader)) {
        Status status = table_reader_next(reader, error);
        if (status == PCCTP_OK)
            status = add_row(parser, error);
        if (status != PCCTP_OK) {
            error_prefix(error, "line %d", reader->line);
            return status;
        }
    }
    return check_whole(parser, error);
}

Status wind_table_parse(const char *bytes, size_t size, const WindOptions *options, WindRows *rows,
                        Error *error) {
    Text text = {0};
    Parser parser = {options, rows, .offset_column = NO_COLUMN, .greatest_bare_direction = -1};
    Status status = encoding_to_utf8(bytes, size, &text, error);
    if (status == PCCTP_OK)
        status = read_rows(&parser, text_string(&text), error);
    table_reader_free(&parser.reader);
    text_free(&text);
    return status;
}
