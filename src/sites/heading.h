/* What the heading of a table's column says that it holds. */
#pragma once

#include <stdbool.h>

/* The first two equal their Axis. */
typedef enum { COLUMN_LON, COLUMN_LAT, COLUMN_NAME, COLUMN_KINDS } ColumnKind;

typedef struct {
    ColumnKind kind;
    int rank;      /* of a table's columns of one kind the highest is used; 0 for no known kind */
    bool negative; /* "Longitude (°W)" */
} Heading;

Heading heading_read(const char *text);
