#include "wind/cells.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "wind/heading.h"

const char *const speed_unit_names[SPEED_MPH + 1] = {"", "m/s", "km/h", "knots", "mph"};
static const double unit_m_s[SPEED_MPH + 1] = {NAN, 1, 1 / 3.6, 1852.0 / 3600, 0.44704};

/* Above any hourly mean that a lake has seen. */
static const double fastest_m_s = 75;

static bool is_among(const char *cell, const char *list) {
    char word[16];
    return snprintf(word, sizeof word, "|%s|", cell) < (int)sizeof word && !strchr(cell, '|') &&
           strcasestr(list, word);
}

static bool is_missing(const char *cell) {
    return is_among(cell, "||M|MM|NA|N/A|#N/A|ND|NaN|null|none|missing|-|--|---|–|—|");
}

static bool is_calm(const char *cell) {
    return is_among(cell, "|calm|calme|");
}

/* Returns what follows the number, or NULL if there is none. A comma is a decimal one: no speed or
 * direction runs to thousands. */
static const char *take_number(const char *cell, double *number) {
    char digits[40], *end;
    size_t length = strspn(cell, "0123456789+-.,eE");
    if (length == 0 || length >= sizeof digits)
        return NULL;
    for (size_t i = 0; i < length; i++)
        digits[i] = cell[i] == ',' ? '.' : cell[i];
    digits[length] = '\0';
    *number = strtod(digits, &end);
    return *end ? NULL : cell + length;
}

/* Loggers write nines for a gap: 999, 9999.0, -99.9. */
static bool is_nines(double number) {
    static const double marks[] = {999, 999.9, 9999, 9999.9, 99999, -9,    -9.9,
                                   -99, -99.9, -999, -999.9, -9999, -99999};
    for (int i = 0; i < COUNT_OF(marks); i++)
        if (number == marks[i])
            return true;
    return false;
}

/* What follows a number must be nothing, or its unit. */
static bool read_quantity(const char *cell, double *number, WindHeading *suffix) {
    const char *rest = take_number(cell, number);
    *suffix = rest && *rest ? wind_heading_read(rest) : (WindHeading){0};
    return rest && (!*rest || suffix->is_only_a_unit);
}

Status speed_read(const char *cell, SpeedUnit *unit, double *speed_m_s, Error *error) {
    *speed_m_s = is_calm(cell) ? 0 : NAN;
    double number;
    WindHeading suffix;
    if (!read_quantity(cell, &number, &suffix) || suffix.direction_unit)
        return is_missing(cell) || is_calm(cell)
                   ? PCCTP_OK
                   : FAIL(error, PCCTP_BAD_INPUT, "\"%.40s\" is not a wind speed", cell);
    *unit = suffix.speed_unit ? suffix.speed_unit : *unit;
    if (*unit == SPEED_UNSTATED)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the table states no unit of speed; set wind.speed_unit to m/s, km/h, knots or "
                    "mph");
    /* Only in km/h is 99 a wind that stations do record. */
    if (is_nines(number) || ((number == 99 || number == 99.9) && *unit != SPEED_KM_H))
        return PCCTP_OK;
    *speed_m_s = number * unit_m_s[*unit];
    if (!(*speed_m_s >= 0 && *speed_m_s <= fastest_m_s))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%g %s is no possible wind speed; leave the cell empty if it is missing",
                    number, speed_unit_names[*unit]);
    return PCCTP_OK;
}

/* O is not taken: it is west in French and east in German. */
static bool read_compass_point(const char *cell, double *from_deg) {
    static const char *const points[] = {
        "|N|north|", "|NNE|", "|NE|", "|ENE|", "|E|east|", "|ESE|", "|SE|", "|SSE|",
        "|S|south|", "|SSW|", "|SW|", "|WSW|", "|W|west|", "|WNW|", "|NW|", "|NNW|"};
    for (int i = 0; i < COUNT_OF(points); i++)
        if (is_among(cell, points[i])) {
            *from_deg = 22.5 * i;
            return true;
        }
    return false;
}

Status direction_read(const char *cell, DirectionUnit unit, double *from_deg, bool *is_bare,
                      Error *error) {
    *from_deg = NAN;
    *is_bare = false;
    double number;
    WindHeading suffix;
    if (!read_quantity(cell, &number, &suffix) || suffix.speed_unit)
        return is_missing(cell) || is_calm(cell) || is_among(cell, "|VRB|VAR|variable|") ||
                       read_compass_point(cell, from_deg)
                   ? PCCTP_OK
                   : FAIL(error, PCCTP_BAD_INPUT, "\"%.40s\" is not a wind direction", cell);
    unit = suffix.direction_unit ? suffix.direction_unit : unit;
    /* In tens of degrees north is 36, 0 is calm and 99 is variable. */
    bool tens = unit == DIRECTION_TENS;
    if (is_nines(number) || number == 990 || (tens && (number == 0 || number == 99)))
        return PCCTP_OK;
    if (!(number >= 0 && number <= (tens ? 36 : 360)))
        return FAIL(error, PCCTP_BAD_INPUT, "the wind direction is %g, but must be from 0 to %s",
                    number, tens ? "36 tens of degrees" : "360 degrees");
    *from_deg = tens ? 10 * number : number;
    *is_bare = unit == DIRECTION_UNSTATED;
    return PCCTP_OK;
}

bool whole_number_read(const char *cell, int *number) {
    double value;
    const char *rest = take_number(cell, &value);
    if (!rest || *rest || !(value >= 0 && value <= 9999) || value != floor(value))
        return false;
    *number = (int)value;
    return true;
}
