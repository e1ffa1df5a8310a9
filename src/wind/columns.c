#include "wind/columns.h"

#include <string.h>
#include <strings.h>

#include "wind/cells.h"

static bool has_cell(const char *const *cells, int count, const char *text) {
    for (int i = 0; i < count; i++)
        if (strcasecmp(cells[i], text) == 0)
            return true;
    return false;
}

/* A column that the settings name is the only one of its field. */
static void apply_choice(const char *chosen, WindField field, const char *cell,
                         WindHeading *heading) {
    if (*chosen && strcasecmp(cell, chosen) == 0) {
        heading->field = field;
        heading->rank = 1;
    } else if (*chosen && heading->field == field) {
        heading->rank = 0;
    }
}

/* NDBC's format fixes the units and the zone, which its older files do not state. */
static void apply_ndbc_format(WindColumns *columns) {
    WindHeading *speed = &columns->headings[FIELD_SPEED];
    speed->speed_unit = speed->speed_unit ? speed->speed_unit : SPEED_M_S;
    columns->headings[FIELD_DIRECTION].direction_unit = DIRECTION_DEGREES;
    columns->headings[FIELD_TIME].zone.is_known = true;
}

WindColumns wind_columns_find(const WindOptions *options, const char *const *cells, int count) {
    WindColumns columns = {.width = count};
    for (WindField field = 0; field < FIELD_COUNT; field++)
        columns.of[field] = columns.rivals[field] = NO_COLUMN;
    for (int i = 0; i < count; i++) {
        WindHeading heading = wind_heading_read(cells[i]);
        apply_choice(options->speed_column, FIELD_SPEED, cells[i], &heading);
        apply_choice(options->direction_column, FIELD_DIRECTION, cells[i], &heading);
        /* In "YY MM DD hh mm", the second is the minute. */
        if (strcasecmp(cells[i], "mm") == 0 && wind_columns_have(&columns, FIELD_MONTH))
            heading.field = FIELD_MINUTE;
        WindHeading *best = &columns.headings[heading.field];
        if (heading.rank == 0 || heading.rank < best->rank)
            continue;
        columns.rivals[heading.field] = heading.rank == best->rank ? i : NO_COLUMN;
        if (heading.rank > best->rank) {
            *best = heading;
            columns.of[heading.field] = i;
        }
    }
    columns.is_ndbc = has_cell(cells, count, "DD") && has_cell(cells, count, "hh") &&
                      has_cell(cells, count, "WSPD");
    if (columns.is_ndbc)
        apply_ndbc_format(&columns);
    return columns;
}

static bool have_date_parts(const WindColumns *columns) {
    return wind_columns_have(columns, FIELD_YEAR) && wind_columns_have(columns, FIELD_MONTH) &&
           wind_columns_have(columns, FIELD_DAY);
}

bool wind_columns_have_time(const WindColumns *columns) {
    return wind_columns_have(columns, FIELD_DATE) || wind_columns_have(columns, FIELD_TIME) ||
           have_date_parts(columns);
}

const char *wind_cell(const WindColumns *columns, WindField field, const char *const *cells,
                      int count) {
    int column = columns->of[field];
    return column != NO_COLUMN && column < count ? cells[column] : "";
}

static Status refuse_time(const char *text, DateOrder order, Error *error) {
    size_t digits = strspn(text, "0123456789");
    if (order == DATES_YEAR_FIRST && digits > 0 && digits <= 2 && text[digits] &&
        strchr("-/.", text[digits]))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the date \"%.40s\" does not begin with its year; set wind.date_order to "
                    "day_first or month_first",
                    text);
    return FAIL(error, PCCTP_BAD_INPUT, "\"%.40s\" is not a time such as 2021-06-14 15:00", text);
}

static Status read_date_parts(const WindColumns *columns, const char *const *texts, Stamp *stamp,
                              Error *error) {
    int year, month, day;
    if (whole_number_read(texts[FIELD_YEAR], &year) &&
        whole_number_read(texts[FIELD_MONTH], &month) &&
        whole_number_read(texts[FIELD_DAY], &day) &&
        stamp_from_date(columns->is_ndbc && year < 100 ? 1900 + year : year, month, day, stamp))
        return PCCTP_OK;
    return FAIL(error, PCCTP_BAD_INPUT, "year \"%.20s\", month \"%.20s\", day \"%.20s\" is no date",
                texts[FIELD_YEAR], texts[FIELD_MONTH], texts[FIELD_DAY]);
}

/* The column of times may hold just the hour, with the minute in another or in none. */
static bool read_time_column(const char *const *texts, DateOrder order, Stamp *stamp) {
    int hour, minute = 0;
    if (!whole_number_read(texts[FIELD_TIME], &hour))
        return stamp_read(texts[FIELD_TIME], order, stamp);
    bool valid = !*texts[FIELD_MINUTE] || whole_number_read(texts[FIELD_MINUTE], &minute);
    *stamp = (Stamp){.has_time = true, .clock_s = hour * HOUR_S + minute * 60};
    return valid && hour <= 24 && minute < 60;
}

static Zone first_known(Zone first, Zone second) {
    return first.is_known ? first : second;
}

Status wind_row_time(const WindColumns *columns, DateOrder order, const char *const *cells,
                     int count, Stamp *stamp, Error *error) {
    const char *texts[FIELD_COUNT];
    for (WindField field = 0; field < FIELD_COUNT; field++)
        texts[field] = wind_cell(columns, field, cells, count);
    Stamp time = {0};
    if (wind_columns_have(columns, FIELD_TIME) && !read_time_column(texts, order, &time))
        return refuse_time(texts[FIELD_TIME], order, error);
    time.zone = first_known(time.zone, columns->headings[FIELD_TIME].zone);
    if (time.has_date) {
        *stamp = time;
        return PCCTP_OK;
    }
    /* A spreadsheet rewrites a column of dates, but leaves years, months and days alone. */
    if (!stamp_read(texts[FIELD_DATE], order, stamp) || !stamp->has_date) {
        WindField field = wind_columns_have(columns, FIELD_DATE) ? FIELD_DATE : FIELD_TIME;
        if (!have_date_parts(columns))
            return refuse_time(texts[field], order, error);
        TRY(read_date_parts(columns, texts, stamp, error));
    }
    stamp->zone = first_known(stamp->zone, columns->headings[FIELD_DATE].zone);
    /* Beside a column of times, a date's own midnight says nothing, unless their zones differ. */
    bool is_whole = stamp->has_time && stamp->zone.is_known != time.zone.is_known;
    if (time.has_time && stamp->clock_s % (24L * HOUR_S) == 0 && !is_whole) {
        stamp->has_time = true;
        stamp->clock_s += time.clock_s;
        stamp->zone = first_known(time.zone, stamp->zone);
    }
    return PCCTP_OK;
}
