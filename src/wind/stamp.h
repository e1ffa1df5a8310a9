/* Dates and times of day in a wind table. Each reader takes a whole cell or nothing. */
#pragma once

#include <stdint.h>

#include "wind/options.h"

enum { HOUR_S = 3600 };

/* All zeros is a clock that is not related to UTC, which is taken to be local. */
typedef struct {
    bool is_known;
    int offset_s; /* ahead of UTC */
} Zone;

typedef struct {
    bool has_date, has_time;
    int64_t clock_s; /* since 1970 began, or since midnight if there is no date, on that clock */
    Zone zone;
} Stamp;

/* The zone in a heading such as "Time (UTC)" or "Date, GMT-04:00". */
Zone zone_find(const char *text);

/* A date, a time such as "14:00", "2:00 PM" or "14:00:00-04:00", or both. */
bool stamp_read(const char *text, DateOrder order, Stamp *stamp);

/* False for a date that does not exist. */
bool stamp_from_date(int year, int month, int day, Stamp *stamp);
