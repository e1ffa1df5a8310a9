/* A heading counts only if all of its words are known. So gusts, daily maxima, flags, waves and
 * the direction that the wind blows to are never taken for the wind. */
#include "wind/heading.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

enum { LONGEST_HEADING = 120 };

/* In lower case, each between single spaces. */
typedef struct {
    char text[5 * LONGEST_HEADING];
} Words;

static void end_word(char **end) {
    if ((*end)[-1] != ' ')
        *(*end)++ = ' ';
}

/* "windSpeed10m" is three words, and a degree sign is the word "deg". Of the characters beyond
 * ASCII, only Latin-1's letters are kept. */
static Words words_of(const char *text, size_t length) {
    Words words = {" "};
    char *end = words.text + 1;
    for (size_t i = 0; i < length; i++) {
        int byte = (unsigned char)text[i], before = i > 0 ? (unsigned char)text[i - 1] : ' ';
        if ((islower(before) && isupper(byte)) || (isalpha(before) && isdigit(byte)))
            end_word(&end);
        if (before == 0xc2 && (byte == 0xb0 || byte == 0xba))
            end = stpcpy(end, "deg ");
        else if (before == 0xc3)
            *end++ = (char)(byte | 0x20);
        else if (isalnum(byte) || byte == 0xc3)
            *end++ = (char)tolower(byte);
        else
            end_word(&end);
    }
    end_word(&end);
    return words;
}

static void cut(char *from, size_t length) {
    memmove(from, from + length, strlen(from + length) + 1);
}

/* Removes each of "one|or more words" that is there, and returns whether any was. */
static bool take(Words *words, const char *phrases) {
    bool taken = false;
    while (*phrases) {
        size_t length = strcspn(phrases, "|");
        for (char *at = words->text; at[1];) {
            bool found = strncmp(at + 1, phrases, length) == 0 && at[length + 1] == ' ';
            taken |= found;
            if (found)
                cut(at, length + 1);
            else
                at = strchr(at + 1, ' ');
        }
        phrases += length + (phrases[length] == '|');
    }
    return taken;
}

static bool is_empty(const Words *words) {
    return !words->text[1];
}

static SpeedUnit take_speed_unit(Words *words) {
    return take(words, "km h 1|km h|km hr|kmh|kph|kmph")       ? SPEED_KM_H
           : take(words, "mph|mp h|mi h|miles per hour")       ? SPEED_MPH
           : take(words, "m s 1|ms 1|m s|m sec|ms|mps")        ? SPEED_M_S
           : take(words, "kn|kt|kts|knot|knots|noeuds|knoten") ? SPEED_KNOTS
                                                               : SPEED_UNSTATED;
}

static DirectionUnit take_direction_unit(Words *words) {
    bool tens = take(words, "10s|10 s|tens of|tens|dizaines de");
    bool degrees = take(words, "deg t|degt|deg|degs|degree|degrees|degrés|grad");
    return tens ? DIRECTION_TENS : degrees ? DIRECTION_DEGREES : DIRECTION_UNSTATED;
}

static double take_height_m(Words *words) {
    for (char *at = words->text; at[1]; at = strchr(at + 1, ' ')) {
        size_t digits = strspn(at + 1, "0123456789");
        const char *unit = at + 1 + digits + (at[1 + digits] == ' ');
        if (digits > 0 && digits <= 3 && strncmp(unit, "m ", 2) == 0) {
            double height_m = strtod(at, NULL);
            cut(at, (size_t)(unit + 1 - at));
            return height_m;
        }
    }
    return 0;
}

static void read_wind_field(Words words, WindHeading *heading) {
    heading->speed_unit = take_speed_unit(&words);
    heading->direction_unit = take_direction_unit(&words);
    heading->is_only_a_unit = (heading->speed_unit || heading->direction_unit) && is_empty(&words);
    heading->height_m = take_height_m(&words);
    bool wind_speed = take(&words, "windspeed|wspd|ws|windgeschwindigkeit");
    bool wind_direction = take(&words, "winddirection|winddir|wdir|wd|windrichtung");
    bool wind = take(&words, "wind|vent") || wind_speed || wind_direction;
    bool direction = take(&words, "direction|dir") || wind_direction;
    bool speed = take(&words, "speed|spd|velocity|vitesse|vit") || wind_speed ||
                 (wind && heading->speed_unit);
    take(&words, "du|of|at|in|from|true|mean|avg|average|hourly|moyenne");
    if (!is_empty(&words) || speed == direction)
        return;
    heading->field = speed ? FIELD_SPEED : FIELD_DIRECTION;
    heading->rank = 1 + 2 * wind + (heading->height_m == 0 || heading->height_m == 10);
}

static void read_time_field(Words words, WindHeading *heading) {
    static const char *const names[FIELD_COUNT] = {
        [FIELD_DATE] =
            "date time|date heure|date and time|time stamp|datetime|timestamp|date|datum",
        [FIELD_TIME] = "time|heure|hour|hh|hr|zeit|uhrzeit",
        [FIELD_YEAR] = "year|année|annee|yyyy|yy|yr",
        [FIELD_MONTH] = "month|mois|mm|mo",
        [FIELD_DAY] = "day|jour|dd|dy",
        [FIELD_MINUTE] = "minute|mn"};
    take(&words, "utc|gmt|local|locale|standard|lst|hnl|obs|observation|valid");
    for (WindField field = FIELD_DATE; field < FIELD_COUNT; field++) {
        Words rest = words;
        if (take(&rest, names[field]) && is_empty(&rest)) {
            heading->field = field;
            heading->rank = heading->zone.is_known ? 1 : 2;
        }
    }
}

WindHeading wind_heading_read(const char *text) {
    WindHeading heading = {0};
    size_t length = strlen(text);
    if (length > LONGEST_HEADING)
        return heading;
    heading.zone = zone_find(text);
    read_wind_field(words_of(text, length), &heading);
    /* What follows the name of a time is its zone or its format. */
    if (heading.rank == 0)
        read_time_field(words_of(text, strcspn(text, heading.zone.offset_s ? "([,+-" : "([,")),
                        &heading);
    return heading;
}
