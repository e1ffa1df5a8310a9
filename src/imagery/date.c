#include "imagery/date.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

enum { FIRST_YEAR = 1972, LAST_YEAR = 2099 };

bool moment_from_date(int year, int month, int day, Moment *moment) {
    if (year < FIRST_YEAR || year > LAST_YEAR)
        return false;
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    time_t seconds = timegm(&date);
    if (date.tm_mon != month - 1 || date.tm_mday != day)
        return false;
    *moment = (Moment){(int)(seconds / DAY_S), 0};
    return true;
}

static bool is_digit(char character) {
    return isdigit((unsigned char)character);
}

/* Each of these moves `text` past what it takes. */
static bool take_any(const char **text, const char *characters) {
    return **text && strchr(characters, **text) && ++*text;
}

static bool take_number(const char **text, int least_digits, int most_digits, int *number) {
    int digits = 0;
    for (*number = 0; digits < most_digits && is_digit(**text); digits++)
        *number = *number * 10 + *(*text)++ - '0';
    return digits >= least_digits;
}

static bool take_date(const char **text, Moment *moment) {
    int year, month, day;
    if (!take_number(text, 4, 4, &year))
        return false;
    char separator[] = {**text, '\0'};
    bool separated = take_any(text, "-_.:/");
    if (!take_number(text, separated ? 1 : 2, 2, &month) ||
        (separated && !take_any(text, separator)) || !take_number(text, separated ? 1 : 2, 2, &day))
        return false;
    size_t more_digits = strspn(*text, "0123456789");
    bool time_follows = !separated && more_digits == strlen("hhmmss");
    return (more_digits == 0 || time_follows) && moment_from_date(year, month, day, moment);
}

static int zone_offset_s(const char *text) {
    if (take_any(&text, "."))
        text += strspn(text, "0123456789");
    int sign = *text == '-' ? -1 : 1, hours, minutes;
    if (take_any(&text, "+-") && take_number(&text, 2, 2, &hours) && take_any(&text, ":") &&
        take_number(&text, 2, 2, &minutes))
        return sign * (hours * 3600 + minutes * 60);
    return 0;
}

/* Seconds since the day's start in UTC, or 0 if the text does not start with a time. */
static int time_of_day_s(const char *text) {
    int parts[3];
    take_any(&text, "Tt ");
    for (int i = 0; i < 3; i++) {
        if (i > 0)
            take_any(&text, ":-_");
        if (!take_number(&text, 2, 2, &parts[i]) || parts[i] >= (i == 0 ? 24 : 60))
            return 0;
    }
    return parts[0] * 3600 + parts[1] * 60 + parts[2] - zone_offset_s(text);
}

static Moment moment_at(long long seconds) {
    return (Moment){(int)(seconds / DAY_S), (int)(seconds % DAY_S)};
}

bool moment_find(const char *text, Moment *moment) {
    for (const char *start = text; *start; start++) {
        const char *rest = start;
        if ((start == text || !is_digit(start[-1])) && take_date(&rest, moment)) {
            *moment = moment_at((long long)moment->day * DAY_S + time_of_day_s(rest));
            return true;
        }
    }
    return false;
}

static double unit_s(const char *units) {
    static const struct {
        const char *start;
        double seconds;
    } known[] = {{"d", DAY_S},    {"h", 3600},  {"min", 60},    {"s", 1},    {"milli", 1e-3},
                 {"micro", 1e-6}, {"ms", 1e-3}, {"nano", 1e-9}, {"ns", 1e-9}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (strncasecmp(units, known[i].start, strlen(known[i].start)) == 0)
            return known[i].seconds;
    return NAN;
}

bool moment_from_count(double count, const char *units, Moment *moment) {
    const char *text = strstr(units, " since ");
    int year, month, day;
    if (!text)
        return false;
    text += strlen(" since ");
    if (!take_number(&text, 1, 4, &year) || !take_any(&text, "-") ||
        !take_number(&text, 1, 2, &month) || !take_any(&text, "-") ||
        !take_number(&text, 1, 2, &day))
        return false;
    /* Not moment_from_date: the count may start long before any satellite. */
    struct tm start = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    double seconds = (double)timegm(&start) + time_of_day_s(text) + count * unit_s(units);
    Moment first = {0}, last = {0};
    moment_from_date(FIRST_YEAR, 1, 1, &first);
    moment_from_date(LAST_YEAR, 12, 31, &last);
    if (!(seconds / DAY_S >= first.day && seconds / DAY_S < last.day + 1))
        return false;
    *moment = moment_at(llround(seconds));
    return true;
}

void moment_format_date(Moment moment, char date[DATE_SIZE]) {
    time_t seconds = (time_t)moment.day * DAY_S;
    struct tm parts;
    if (moment.day == 0 || strftime(date, DATE_SIZE, "%Y-%m-%d", gmtime_r(&seconds, &parts)) == 0)
        *date = '\0';
}

static void skip_spaces(const char **text) {
    *text += strspn(*text, " ");
}

Status period_parse(const char *text, Period *period, Error *error) {
    const char *rest = text;
    *period = (Period){0};
    bool valid = take_date(&rest, &period->first);
    period->last = period->first;
    skip_spaces(&rest);
    if (valid && take_any(&rest, "/")) {
        skip_spaces(&rest);
        valid = take_date(&rest, &period->last);
    }
    if (!valid || *rest)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "imagery.dates: '%s' is not a period like 2021-06-01/2021-06-30", text);
    if (period->last.day < period->first.day)
        return FAIL(error, PCCTP_BAD_INPUT, "imagery.dates: '%s' ends before it starts", text);
    return PCCTP_OK;
}

Status periods_check(StringList periods, Error *error) {
    for (int i = 0; i < periods.count; i++)
        TRY(period_parse(periods.items[i], &(Period){0}, error));
    return PCCTP_OK;
}

bool periods_hold(StringList periods, Moment moment) {
    for (int i = 0; i < periods.count; i++) {
        Period period;
        if (period_parse(periods.items[i], &period, NULL) == PCCTP_OK &&
            moment.day >= period.first.day && moment.day <= period.last.day)
            return true;
    }
    return periods.count == 0;
}
