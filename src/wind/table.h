/* The rows of a wind table. docs/data.md says what is read. */
#pragma once

#include "base/array.h"
#include "wind/stamp.h"

enum { WIND_FILE_MOST_BYTES = 256 << 20, WIND_MOST_ROWS = 20000000 };

typedef struct {
    int64_t clock_s; /* since 1970 began, on the table's clock */
    Zone zone;
    double speed_m_s; /* at 10 m; NaN if it is missing */
    double from_deg;  /* clockwise from true north; NaN if it is missing */
} Observation;

/* All zeros is empty; release it with free(rows.list.items). */
typedef struct {
    ARRAY(Observation) list;
    int passed_over;      /* comments, and rows of other tables such as daily sums */
    unsigned speed_units; /* a bit for each SpeedUnit that was met */
} WindRows;

/* Appends the rows of a file's bytes, which may be in any encoding. */
Status wind_table_parse(const char *bytes, size_t size, const WindOptions *options, WindRows *rows,
                        Error *error);
