#include "base/table_reader.h"

#include <ctype.h>
#include <string.h>

static bool is_line_end(char character) {
    return character == '\n' || character == '\r' || character == '\0';
}

static void skip_padding(TableReader *reader) {
    while (*reader->at == ' ' || (*reader->at == '\t' && reader->separator != '\t'))
        reader->at++;
}

static void count_line_end(TableReader *reader, const char *at) {
    reader->next_line += *at == '\n' || (*at == '\r' && at[1] != '\n');
}

/* A quote is special only at the start of a cell; elsewhere it marks seconds of arc. */
static Status read_quoted(TableReader *reader, Error *error) {
    const char *at = reader->at + 1;
    for (; *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
        if (!*at)
            return FAIL(error, PCCTP_BAD_INPUT, "a quote is opened and never closed");
        count_line_end(reader, at);
        text_add_bytes(&reader->bytes, at, 1);
    }
    reader->at = at + 1;
    return PCCTP_OK;
}

Status table_reader_next(TableReader *reader, Error *error) {
    text_clear(&reader->bytes);
    reader->line = reader->next_line;
    reader->count = 0;
    do {
        if (reader->count == TABLE_READER_MOST_COLUMNS)
            return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d columns",
                        TABLE_READER_MOST_COLUMNS);
        reader->starts[reader->count++] = reader->bytes.length;
        skip_padding(reader);
        if (*reader->at == '"')
            TRY(read_quoted(reader, error));
        size_t length = strcspn(reader->at, (char[]){reader->separator, '\r', '\n', '\0'});
        text_add_bytes(&reader->bytes, reader->at, length);
        text_add_bytes(&reader->bytes, "", 1);
        reader->at += length;
    } while (!is_line_end(*reader->at) && reader->at++);
    reader->at += reader->at[0] == '\r' && reader->at[1] == '\n';
    reader->at += *reader->at != '\0';
    reader->next_line++;
    TRY(text_status(&reader->bytes, error));
    for (int i = 0; i < reader->count; i++)
        reader->cells[i] = string_trim(reader->bytes.data + reader->starts[i]);
    return PCCTP_OK;
}

static void restart(TableReader *reader, const char *text, char separator) {
    reader->at = text;
    reader->separator = separator;
    reader->next_line = 1;
}

/* The last header counts, since a title such as "Sites, lon, lat" can look like one. */
static char find_separator(TableReader *reader, const char *text, HeaderTest *is_header,
                           const void *context) {
    char best = ',';
    int best_line = 0;
    for (const char *separator = "\t;,| "; *separator; separator++) {
        if (*separator == ' ' && best_line > 0)
            break;
        restart(reader, text, *separator);
        while (*reader->at && reader->next_line <= TABLE_HEADER_WITHIN_LINES &&
               table_reader_next(reader, NULL) == PCCTP_OK)
            if (reader->line > best_line && is_header(context, reader->cells, reader->count) &&
                (best_line == 0 || !row_is_comment(reader->cells))) {
                best = *separator;
                best_line = reader->line;
            }
    }
    return best;
}

Status table_reader_start(TableReader *reader, const char *text, HeaderTest *is_header,
                          const void *context, Error *error) {
    restart(reader, text, find_separator(reader, text, is_header, context));
    if (!text[strspn(text, " \t\r\n")])
        return FAIL(error, PCCTP_BAD_INPUT, "the file is empty");
    return PCCTP_OK;
}

void table_reader_free(TableReader *reader) {
    text_free(&reader->bytes);
}

bool row_is_comment(const char *const *cells) {
    return (cells[0][0] == '#' && !isdigit((unsigned char)cells[0][1])) ||
           strncmp(cells[0], "```", 3) == 0;
}

int row_count_filled(const char *const *cells, int count) {
    while (count > 0 && !*cells[count - 1])
        count--;
    return count;
}
