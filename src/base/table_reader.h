/* Delimited text, a row at a time. The separator is whichever one reveals a header. */
#pragma once

#include "base/text.h"

enum { TABLE_READER_MOST_COLUMNS = 1000, TABLE_HEADER_WITHIN_LINES = 200 };

typedef bool HeaderTest(const void *context, const char *const *cells, int count);

/* All zeros is ready to be started. */
typedef struct {
    const char *at;
    char separator; /* a space stands for any run of spaces */
    int line, next_line;
    Text bytes; /* the row's cells, each with its NUL */
    size_t starts[TABLE_READER_MOST_COLUMNS];
    const char *cells[TABLE_READER_MOST_COLUMNS]; /* trimmed */
    int count;
} TableReader;

/* `text` is UTF-8, and must outlive the reader. Refuses one that is blank. */
Status table_reader_start(TableReader *reader, const char *text, HeaderTest *is_header,
                          const void *context, Error *error);

static inline bool table_reader_has_row(const TableReader *reader) {
    return *reader->at;
}

/* Fills `cells`, `count` and `line`. */
Status table_reader_next(TableReader *reader, Error *error);
void table_reader_free(TableReader *reader);

/* "# note", or the fence of a Markdown code block; "#3" is a name. Only the first header may look
 * like a comment. */
bool row_is_comment(const char *const *cells);

/* The count without the empty cells at the end. */
int row_count_filled(const char *const *cells, int count);
