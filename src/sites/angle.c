#include "sites/angle.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"

const char *const axis_names[AXIS_COUNT] = {"longitude", "latitude"};

enum { DEGREES, MINUTES, SECONDS, PARTS, LONGEST_NUMBER = 40 };

/* Where one spelling begins with another, the longer comes first. */
static const char *const minus_signs[] = {"-", "−", "–", "‐", "‑", NULL};
static const char *const spaces[] = {" ", "\t", "\u00a0", "\u202f", "\u2009", NULL};
static const char *const unit_marks[PARTS][8] = {
    {"°", "º", "˚", "degrees", "deg", "d", "*", NULL},
    {"'", "′", "’", "‘", "´", "min", "m", NULL},
    {"\"", "″", "”", "“", "''", "′′", "’’", NULL},
};
static const struct {
    const char *spellings[3];
    Axis axis;
    int sign;
} hemispheres[] = {{{"north", "n"}, AXIS_LAT, 1},
                   {{"south", "s"}, AXIS_LAT, -1},
                   {{"east", "e"}, AXIS_LON, 1},
                   {{"west", "w"}, AXIS_LON, -1}};

static bool skip_one_of(const char **at, const char *const *spellings) {
    for (; *spellings; spellings++)
        if (strncasecmp(*at, *spellings, strlen(*spellings)) == 0) {
            *at += strlen(*spellings);
            return true;
        }
    return false;
}

static void skip_spaces(const char **at) {
    while (skip_one_of(at, spaces))
        continue;
}

static bool is_digit(char character) {
    return isdigit((unsigned char)character);
}

/* An index into `hemispheres`, or -1. */
static int read_hemisphere(const char **at) {
    skip_spaces(at);
    for (int i = 0; i < COUNT_OF(hemispheres); i++)
        if (skip_one_of(at, hemispheres[i].spellings)) {
            skip_spaces(at);
            return i;
        }
    return -1;
}

/* Unsigned, with a point or a comma for decimals. No angle is large enough to group thousands. */
static bool read_number(const char **at, double *value) {
    static const char digits[] = "0123456789";
    const char *text = *at;
    size_t whole = strspn(text, digits), length = whole;
    if (text[length] == '.' || text[length] == ',')
        length += 1 + strspn(text + length + 1, digits);
    if (whole == 0 && length < 2)
        return false;
    if (text[length] == 'e' || text[length] == 'E') {
        size_t sign = text[length + 1] == '+' || text[length + 1] == '-';
        if (is_digit(text[length + 1 + sign]))
            length += 1 + sign + strspn(text + length + 1 + sign, digits);
    }
    if (length > LONGEST_NUMBER || text[length] == '.' || text[length] == ',')
        return false;
    char number[LONGEST_NUMBER + 1] = "";
    memcpy(number, text, length);
    if (whole < length && number[whole] == ',')
        number[whole] = '.';
    *value = strtod(number, NULL);
    *at += length;
    return true;
}

/* Degrees, then perhaps minutes and seconds; only the last may have decimals. */
static bool read_magnitude(const char **at, double *degrees) {
    double value = 0, per_degree = 1;
    bool lettered = false;
    *degrees = 0;
    for (int part = DEGREES; part < PARTS; part++) {
        if (part > DEGREES && !is_digit(**at))
            break;
        if (value != floor(value) || !read_number(at, &value) || (part > DEGREES && value >= 60))
            return false;
        *degrees += value / per_degree;
        per_degree *= 60;
        skip_spaces(at);
        /* After "45d27m", a small s stands for seconds and not for south. */
        if (part == SECONDS && lettered && **at == 's')
            *at += strncmp(*at, "sec", 3) == 0 ? 3 : 1;
        lettered = **at == 'm';
        if (!skip_one_of(at, unit_marks[part]) && **at == ':' && is_digit((*at)[1]))
            ++*at;
        skip_spaces(at);
    }
    return true;
}

bool angle_unpack(const char *text, char spaced[static ANGLE_TEXT_SIZE]) {
    int sign = text[0] == '-', digits = (int)strspn(text + sign, "0123456789");
    const char *end = text + sign + digits;
    return digits >= 5 && digits <= 7 &&
           snprintf(spaced, ANGLE_TEXT_SIZE, "%.*s %.2s %s", sign + digits - 4, text, end - 4,
                    end - 2) < ANGLE_TEXT_SIZE;
}

Status angle_check(Axis axis, double *degrees, Error *error) {
    if (axis == AXIS_LON && *degrees > 180 && *degrees <= 360)
        *degrees -= 360;
    double most = axis == AXIS_LON ? 180 : 90;
    if (fabs(*degrees) <= most)
        return PCCTP_OK;
    const char *hint = fabs(*degrees) <= 180   ? "; are longitude and latitude swapped?"
                       : fabs(*degrees) > 1000 ? "; for projected coordinates, set sites.epsg"
                                               : "";
    return FAIL(error, PCCTP_BAD_INPUT, "the %s %.10g is not from -%g to %g degrees%s",
                axis_names[axis], *degrees, most, most, hint);
}

Status angle_parse(const char *text, Axis axis, bool negative, double *degrees, Error *error) {
    const char *at = text + (text[0] == '\''), *name = axis_names[axis];
    int hemisphere = read_hemisphere(&at);
    bool minus = skip_one_of(&at, minus_signs);
    at += !minus && *at == '+';
    skip_spaces(&at);
    bool valid = read_magnitude(&at, degrees);
    if (valid && hemisphere < 0)
        hemisphere = read_hemisphere(&at);
    if (!*text)
        return FAIL(error, PCCTP_BAD_INPUT, "the %s is missing", name);
    if (!valid || *at)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the %s \"%.60s\" is not an angle such as -80.08, 80.08 W or 80°04'48\" W",
                    name, text);
    if (hemisphere >= 0 && hemispheres[hemisphere].axis != axis)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the %s \"%.60s\" is a %s; are longitude and latitude swapped?", name, text,
                    axis_names[hemispheres[hemisphere].axis]);
    if (hemisphere >= 0 && minus)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the %s \"%.60s\" has both a minus sign and a hemisphere; keep one", name,
                    text);
    if (hemisphere >= 0 ? hemispheres[hemisphere].sign < 0 : minus || negative)
        *degrees = -*degrees;
    return angle_check(axis, degrees, error);
}

bool angle_is_one(const char *text) {
    double degrees;
    return angle_parse(text, AXIS_LON, false, &degrees, NULL) == PCCTP_OK ||
           angle_parse(text, AXIS_LAT, false, &degrees, NULL) == PCCTP_OK;
}

bool coordinate_parse(const char *text, double *value) {
    bool minus = skip_one_of(&text, minus_signs);
    if (!read_number(&text, value) || *text)
        return false;
    *value = minus ? -*value : *value;
    return true;
}
