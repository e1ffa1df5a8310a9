/* An array of C structs as a compressed HDF5 table, by a list of its columns.
 *
 * Text is stored at the width of the column's longest value: unlike HDF5's variable-length strings,
 * it is then compressed and covered by a checksum. */
#pragma once

#include "base/arena.h"
#include "base/array.h"
#include "store/h5.h"

enum { TABLE_MOST_COLUMNS = 80 };

/* Beside each, the type of the field that it holds. */
typedef enum {
    COLUMN_BOOL,   /* bool */
    COLUMN_INT,    /* int */
    COLUMN_LONG,   /* long */
    COLUMN_REAL,   /* double */
    COLUMN_TEXT,   /* const char *; NULL is stored as "" */
    COLUMN_CHOICE, /* an enum, stored as its name among `choices` */
} H5ColumnType;

typedef struct {
    const char *name;
    size_t offset;
    H5ColumnType type;
    const char *const *choices; /* ends with NULL */
    bool optional;              /* older files lack it, and it then reads as zero */
} H5Column;

/* Starts a column that has the name of its field. */
#define COLUMN(row_type, field) .name = #field, .offset = offsetof(row_type, field)

typedef struct {
    const char *name;
    size_t row_size;
    const H5Column *columns;
    int column_count;
    bool optional; /* without rows it is not written, and its absence reads as no rows */
} Schema;

#define SCHEMA(name, row_type, columns) {name, sizeof(row_type), columns, COUNT_OF(columns), false}
#define OPTIONAL_SCHEMA(name, row_type, columns)                                                   \
    {name, sizeof(row_type), columns, COUNT_OF(columns), true}

/* Takes anything with `items` and `count`. */
#define H5_TABLE_WRITE(group, schema, array, error)                                                \
    h5_table_write(group, schema, (array)->items, (array)->count, error)
Status h5_table_write(hid_t group, const Schema *schema, const void *rows, int count, Error *error);

/* Appends to an ARRAY of the schema's rows; `strings` keeps their text. Fields without a column are
 * zero, and columns that the schema lacks are ignored. */
#define H5_TABLE_READ(group, schema, array, strings, error)                                        \
    h5_table_read(group, schema, &(array)->items, &(array)->count, &(array)->capacity, strings,    \
                  error)
Status h5_table_read(hid_t group, const Schema *schema, void *items_address, int *count,
                     int *capacity, Arena *strings, Error *error);

/* One struct's numbers and booleans, as attributes of `object`. */
Status h5_write_fields(hid_t object, const H5Column *columns, int count, const void *row,
                       Error *error);
Status h5_read_fields(hid_t object, const H5Column *columns, int count, void *row, Error *error);
