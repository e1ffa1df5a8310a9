#include "wind/stamp.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <time.h>

/* Each of these moves `text` past what it takes. */
static bool take_any(const char **text, const char *characters) {
    return **text && strchr(characters, **text) && ++*text;
}

static bool take_word(const char **text, const char *word) {
    const char *start = *text + strspn(*text, " ");
    if (strncasecmp(start, word, strlen(word)) != 0)
        return false;
    *text = start + strlen(word);
    return true;
}

static bool take_number(const char **text, int most_digits, int *number) {
    int digits = 0;
    for (*number = 0; digits < most_digits && isdigit((unsigned char)**text); digits++)
        *number = *number * 10 + *(*text)++ - '0';
    return digits > 0;
}

static size_t count_digits(const char *text) {
    return strspn(text, "0123456789");
}

bool stamp_from_date(int year, int month, int day, Stamp *stamp) {
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    *stamp = (Stamp){.has_date = true, .clock_s = timegm(&date)};
    return year >= 1800 && year <= 2200 && date.tm_mon == month - 1 && date.tm_mday == day;
}

static bool take_date(const char **text, DateOrder order, Stamp *stamp) {
    size_t digits = count_digits(*text);
    bool packed = digits == strlen("yyyymmdd"), year_first = packed || digits == strlen("yyyy");
    int parts[3];
    for (int i = 0; i < 3; i++)
        if ((i > 0 && !packed && !take_any(text, "-/.")) ||
            !take_number(text, i == (year_first ? 0 : 2) ? 4 : 2, &parts[i]))
            return false;
    if (year_first)
        return stamp_from_date(parts[0], parts[1], parts[2], stamp);
    bool day_first = order == DATES_DAY_FIRST;
    return order != DATES_YEAR_FIRST &&
           stamp_from_date(parts[2], parts[day_first], parts[!day_first], stamp);
}

static Zone take_zone(const char **text) {
    Zone zone = {take_word(text, "Z") || take_word(text, "UTC") || take_word(text, "GMT"), 0};
    const char *at = *text;
    int sign = take_word(&at, "+") ? 1 : -(take_word(&at, "-") || take_word(&at, "−"));
    int hours, minutes;
    if (sign == 0 || !take_number(&at, 2, &hours))
        return zone;
    take_any(&at, ":");
    take_number(&at, 2, &minutes);
    if (hours > 14 || minutes > 59)
        return zone;
    *text = at;
    return (Zone){true, sign * (hours * HOUR_S + minutes * 60)};
}

static bool take_time(const char **text, Stamp *stamp) {
    int hour, minute, second = 0;
    if (!take_number(text, 2, &hour) || !take_any(text, ":") || !take_number(text, 2, &minute) ||
        (take_any(text, ":") && !take_number(text, 2, &second)))
        return false;
    if (take_any(text, ".,"))
        *text += count_digits(*text);
    bool morning = take_word(text, "am") || take_word(text, "a.m.");
    if (morning || take_word(text, "pm") || take_word(text, "p.m.")) {
        if (hour > 12)
            return false;
        hour = hour % 12 + (morning ? 0 : 12);
    }
    int of_day_s = hour * HOUR_S + minute * 60 + second;
    stamp->has_time = true;
    stamp->clock_s += of_day_s;
    stamp->zone = take_zone(text);
    return minute < 60 && second <= 60 && of_day_s <= 24 * HOUR_S;
}

Zone zone_find(const char *text) {
    const char *name = strcasestr(text, "UTC");
    name = name ? name : strcasestr(text, "GMT");
    return name ? take_zone(&name) : (Zone){0};
}

bool stamp_read(const char *text, DateOrder order, Stamp *stamp) {
    *stamp = (Stamp){0};
    if (text[count_digits(text)] != ':') {
        if (!take_date(&text, order, stamp))
            return false;
        if (!*text)
            return true;
        if (!take_any(&text, "Tt ,"))
            return false;
        text += strspn(text, " ");
    }
    return take_time(&text, stamp) && !*text;
}
