#include "imagery/date.h"

#include <ctype.h>
#include <string.h>
#include <time.h>

bool moment_from_date(int year, int month, int day, Moment *moment) {
    if (year < 1972 || year > 2099)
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

static void add_time(const char *text, Moment *moment) {
    int parts[3];
    take_any(&text, "Tt ");
    for (int i = 0; i < 3; i++) {
        if (i > 0)
            take_any(&text, ":-_");
        if (!take_number(&text, 2, 2, &parts[i]) || parts[i] >= (i == 0 ? 24 : 60))
            return;
    }
    long long seconds = (long long)moment->day * DAY_S + parts[0] * 3600 + parts[1] * 60 +
                        parts[2] - zone_offset_s(text);
    *moment = (Moment){(int)(seconds / DAY_S), (int)(seconds % DAY_S)};
}

bool moment_find(const char *text, Moment *moment) {
    for (const char *start = text; *start; start++) {
        const char *rest = start;
        if ((start == text || !is_digit(start[-1])) && take_date(&rest, moment)) {
            add_time(rest, moment);
            return true;
        }
    }
    return false;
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
