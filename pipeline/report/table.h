/* A table that is filled once and written as CSV for programs, or as text or HTML for people. */
#pragma once

#include "base/arena.h"
#include "base/array.h"
#include "base/text.h"
#include "pipeline/report/sample.h"

/* How people see a column. CSV gets the number in the unit of its key, without rounding that
 * matters, and an empty field for NaN. */
typedef enum {
    COLUMN_TEXT,
    COLUMN_COUNT,
    COLUMN_MEAN_COUNT,
    COLUMN_METRES,
    COLUMN_PERCENT,
    COLUMN_SECONDS,
    COLUMN_UP_TO, /* the high end of an interval, which people see in the previous column's cell */
} ColumnKind;

typedef struct {
    const char *key; /* the CSV header */
    ColumnKind kind;
    const char *heading; /* for people; NULL shows the column in CSV only */
} Column;

typedef struct {
    const char *text; /* NULL for a number */
    double number;
    ColumnKind kind;
} Cell;

/* Adding never fails: a lack of memory shows in text_status of what the table is written to. */
typedef struct {
    const Column *columns;
    int column_count;
    unsigned hidden;   /* bit i keeps column i from people, though it has a heading */
    ARRAY(Cell) cells; /* row by row */
    Arena strings;
    bool out_of_memory;
} Table;

#define TABLE_WITH(column_array)                                                                   \
    ((Table){.columns = (column_array), .column_count = COUNT_OF(column_array)})

/* Each fills the next cell; an interval fills two. Text is copied. */
void table_add_text(Table *table, const char *format, ...) PRINTF_LIKE(2, 3);
void table_add_number(Table *table, double number);
void table_add_interval(Table *table, Interval interval);
/* For columns whose rows differ in kind. */
void table_add_quantity(Table *table, double number, ColumnKind kind);

int table_row_count(const Table *table);
void table_free(Table *table);

/* Unless `inputs` is NULL, every row ends with it, so that no row can lose its label. */
void table_write_csv(const Table *table, const char *inputs, Text *out);
void table_write_text(const Table *table, Text *out);
void table_write_html(const Table *table, int most_rows, Text *out);

/* Appends a number as people see it in a column of that kind, with its unit. */
void format_quantity(Text *out, double number, ColumnKind kind);
