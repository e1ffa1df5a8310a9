/* Which of a wind table's columns hold what, and the time that a row gives in them. */
#pragma once

#include "wind/heading.h"

enum { NO_COLUMN = -1 };

typedef struct {
    int width;
    int of[FIELD_COUNT];     /* or NO_COLUMN */
    int rivals[FIELD_COUNT]; /* another that is as likely, or NO_COLUMN */
    WindHeading headings[FIELD_COUNT];
    bool is_ndbc;
} WindColumns;

WindColumns wind_columns_find(const WindOptions *options, const char *const *cells, int count);

static inline bool wind_columns_have(const WindColumns *columns, WindField field) {
    return columns->of[field] != NO_COLUMN;
}

bool wind_columns_have_time(const WindColumns *columns);

/* Empty where the table or the row has no such column. */
const char *wind_cell(const WindColumns *columns, WindField field, const char *const *cells,
                      int count);

/* The stamp has a date, and the zone that its cell or its heading states. */
Status wind_row_time(const WindColumns *columns, DateOrder order, const char *const *cells,
                     int count, Stamp *stamp, Error *error);
