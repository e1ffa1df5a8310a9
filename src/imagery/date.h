/* When a scene was taken, as metadata and file names give it. */
#pragma once

#include <stdbool.h>

#include "base/error.h"
#include "base/option.h"

enum { DATE_SIZE = 11, DAY_S = 86400 };

/* In UTC. All zeros is unknown. */
typedef struct {
    int day;    /* since 1970-01-01 */
    int second; /* of that day; 0 if only the date is known */
} Moment;

/* False for a date that does not exist, or lies outside 1972-2099. */
bool moment_from_date(int year, int month, int day, Moment *moment);

/* Finds the first date in the text, such as 2021-06-14, 2021_06_14 or 20210614, and the time if
 * one follows it. The year must come first: 06-07-2021 could be either of two days. */
bool moment_find(const char *text, Moment *moment);

/* A time as NetCDF gives it: a count of `units` such as "days since 1970-01-01 00:00:00". */
bool moment_from_count(double count, const char *units, Moment *moment);

static inline int moment_compare(Moment a, Moment b) {
    return a.day != b.day ? a.day - b.day : a.second - b.second;
}

/* "2021-06-14", or "" if unknown. */
void moment_format_date(Moment moment, char date[DATE_SIZE]);

/* From the first day to the last, both included. */
typedef struct {
    Moment first, last;
} Period;

/* Reads "2021-06-01/2021-06-30", or a single date. */
Status period_parse(const char *text, Period *period, Error *error);

Status periods_check(StringList periods, Error *error);

#define OUTSIDE_DATES "outside imagery.dates"

/* True if there are no periods. They must have passed periods_check. */
bool periods_hold(StringList periods, Moment moment);
