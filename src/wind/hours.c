#include "wind/hours.h"

#include <math.h>
#include <time.h>

static bool lists(IntList list, int number) {
    for (int i = 0; i < list.count; i++)
        if (list.items[i] == number)
            return true;
    return false;
}

static bool allows(IntList list, int number) {
    return list.count == 0 || lists(list, number);
}

static Status move_to_local_time(WindRows *rows, const char *offset, Error *error) {
    char *end;
    double offset_h = strtod(offset, &end);
    if (*end || !(fabs(offset_h) <= 14))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "wind.utc_offset_h: '%s' is not a number of hours from -14 to 14", offset);
    for (int i = 0; i < rows->list.count; i++) {
        Observation *row = &rows->list.items[i];
        if (row->zone.is_known)
            row->clock_s += lround(offset_h * HOUR_S) - row->zone.offset_s;
        row->zone = (Zone){0};
    }
    return PCCTP_OK;
}

static Status settle_clock(WindRows *rows, const WindOptions *options, const char **clock,
                           Error *error) {
    int zoned = 0, in_utc = 0;
    for (int i = 0; i < rows->list.count; i++) {
        Zone zone = rows->list.items[i].zone;
        zoned += zone.is_known;
        in_utc += zone.is_known && zone.offset_s == 0;
    }
    if (*options->utc_offset_h) {
        *clock = zoned > 0 ? "moved to local time by wind.utc_offset_h" : "taken as local time";
        return move_to_local_time(rows, options->utc_offset_h, error);
    }
    *clock = in_utc > 0 ? "in UTC" : zoned > 0 ? "in their stated zone" : "taken as local time";
    if (zoned > 0 && zoned < rows->list.count)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "some of the wind record is in local time and some is not; set "
                    "wind.utc_offset_h, such as -5, to match them");
    if (in_utc > 0 && options->hours.count > 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "wind.hours are in local time, but the record is in UTC; set "
                    "wind.utc_offset_h, such as -5, or 0 for hours in UTC");
    return PCCTP_OK;
}

static int64_t instant_s(const Observation *row) {
    return row->clock_s - row->zone.offset_s;
}

static int64_t hour_of(const Observation *row) {
    return (int64_t)floor((double)instant_s(row) / HOUR_S);
}

/* NaN comes last. */
static int compare_numbers(double a, double b) {
    return isnan(a) || isnan(b) ? !!isnan(a) - !!isnan(b) : (a > b) - (a < b);
}

/* Within an hour, the earliest row with a speed comes first, whatever the order of the files. */
static int compare_rows(const void *first, const void *second) {
    const Observation *a = first, *b = second;
    int order = compare_numbers((double)hour_of(a), (double)hour_of(b));
    order = order ? order : !!isnan(a->speed_m_s) - !!isnan(b->speed_m_s);
    order = order ? order : compare_numbers((double)instant_s(a), (double)instant_s(b));
    order = order ? order : compare_numbers(a->from_deg, b->from_deg);
    order = order ? order : compare_numbers(a->speed_m_s, b->speed_m_s);
    return order ? order : a->zone.offset_s - b->zone.offset_s;
}

static bool disagree(const Observation *a, const Observation *b) {
    static const double rounding_m_s = 0.15, rounding_deg = 5;
    return instant_s(a) == instant_s(b) &&
           (fabs(a->speed_m_s - b->speed_m_s) > rounding_m_s ||
            fabs(remainder(a->from_deg - b->from_deg, 360)) > rounding_deg);
}

/* Clocks that go back repeat an hour a year. Many more are those of a second station. */
static Status check_one_station(const WindRows *rows, Error *error) {
    const Observation *list = rows->list.items, *first = NULL, *last = NULL;
    int hours = 0;
    for (int i = 1; i < rows->list.count; i++)
        if (disagree(&list[i - 1], &list[i])) {
            hours += !last || hour_of(last) != hour_of(&list[i]);
            last = &list[i];
            first = first ? first : last;
        }
    if (!first || hours <= 1 + (instant_s(last) - instant_s(first)) / (360L * 24 * HOUR_S))
        return PCCTP_OK;
    char when[32];
    struct tm parts;
    strftime(when, sizeof when, "%Y-%m-%d %H:%M", gmtime_r(&(time_t){first->clock_s}, &parts));
    return FAIL(error, PCCTP_BAD_INPUT,
                "the wind record has two different winds at once in %d hours, first at %s; give "
                "wind.path one station's",
                hours, when);
}

static bool is_own_year(const WindOptions *options, int year) {
    for (int i = 0; options->years.count == 0 && i < options->forecast_years.count; i++)
        if (year <= options->forecast_years.items[i])
            return false;
    return allows(options->years, year);
}

static RowFate fate_of_hour(const Observation *row, const WindOptions *options) {
    struct tm parts;
    gmtime_r(&(time_t){row->clock_s}, &parts);
    int year = parts.tm_year + 1900;
    bool is_forecast = lists(options->forecast_years, year);
    return !is_forecast && !is_own_year(options, year)  ? ROW_OUTSIDE_YEARS
           : !allows(options->months, parts.tm_mon + 1) ? ROW_OUTSIDE_MONTHS
           : !allows(options->hours, parts.tm_hour)     ? ROW_OUTSIDE_HOURS
           : isnan(row->speed_m_s)                      ? ROW_WITHOUT_SPEED
           : is_forecast                                ? ROW_FORECAST
                                                        : ROW_USED;
}

static WindHour hour_from(const Observation *row) {
    bool has_direction = row->speed_m_s > 0 && !isnan(row->from_deg);
    return (WindHour){row->speed_m_s, has_direction
                                          ? (int)lrint(row->from_deg / 10) % WIND_DIRECTIONS
                                          : NO_DIRECTION};
}

int hours_count_undirected(const WindHours *hours) {
    int count = 0;
    for (int i = 0; i < hours->count; i++)
        count += hours->items[i].direction == NO_DIRECTION && hours->items[i].speed_m_s > 0;
    return count;
}

void hours_describe_unused(const HourSelection *selection, Text *out) {
    static const char *const reasons[ROW_FATES] = {[ROW_REPEATS_HOUR] =
                                                       "in an hour that another row stands for",
                                                   [ROW_OUTSIDE_YEARS] = "outside the years",
                                                   [ROW_OUTSIDE_MONTHS] = "outside wind.months",
                                                   [ROW_OUTSIDE_HOURS] = "outside wind.hours",
                                                   [ROW_WITHOUT_SPEED] = "without a speed"};
    for (RowFate fate = 0; fate < ROW_FATES; fate++)
        if (reasons[fate] && selection->counts[fate] > 0)
            text_format(out, "%s%d %s", out->length > 0 ? ", " : "", selection->counts[fate],
                        reasons[fate]);
}

static Status check_hours(const HourSelection *selection, const WindHours *hours, const char *which,
                          Error *error) {
    if (hours->count == 0) {
        Text unused = {0};
        hours_describe_unused(selection, &unused);
        error_set(error, "the wind record has no hour to use%s%s%s", which,
                  unused.length > 0 ? "; rows: " : "", text_string(&unused));
        text_free(&unused);
        return PCCTP_BAD_INPUT;
    }
    for (int i = 0; i < hours->count; i++)
        if (hours->items[i].direction != NO_DIRECTION)
            return PCCTP_OK;
    return FAIL(error, PCCTP_BAD_INPUT,
                "the wind record has speeds but no directions%s, which fetch depends on", which);
}

static Status check_years(const WindOptions *options, Error *error) {
    for (int i = 0; i < options->years.count; i++)
        if (lists(options->forecast_years, options->years.items[i]))
            return FAIL(error, PCCTP_BAD_INPUT,
                        "%d is in both wind.years and wind.forecast_years, but a forecast is "
                        "judged on other years than its own",
                        options->years.items[i]);
    return PCCTP_OK;
}

Status hours_select(WindRows *rows, const WindOptions *options, HourSelection *selection,
                    Error *error) {
    TRY(check_years(options, error));
    TRY(settle_clock(rows, options, &selection->clock, error));
    Observation *list = rows->list.items;
    if (rows->list.count > 0)
        qsort(list, (size_t)rows->list.count, sizeof *list, compare_rows);
    TRY(check_one_station(rows, error));
    for (int i = 0; i < rows->list.count; i++) {
        bool repeats = i > 0 && hour_of(&list[i]) == hour_of(&list[i - 1]);
        RowFate fate = repeats ? ROW_REPEATS_HOUR : fate_of_hour(&list[i], options);
        selection->counts[fate]++;
        WindHours *hours = fate == ROW_USED ? &selection->used : &selection->forecast;
        if ((fate == ROW_USED || fate == ROW_FORECAST) && !ARRAY_PUSH(hours, hour_from(&list[i])))
            return FAIL_NO_MEMORY(error);
    }
    if (options->forecast_years.count == 0)
        return check_hours(selection, &selection->used, "", error);
    TRY(check_hours(selection, &selection->forecast, " in wind.forecast_years", error));
    return check_hours(selection, &selection->used,
                       options->years.count > 0 ? " in wind.years" : " after wind.forecast_years",
                       error);
}

void hour_selection_free(HourSelection *selection) {
    free(selection->used.items);
    free(selection->forecast.items);
}
