/* Delimited text. The separator is whichever one reveals a header. */
#include <string.h>

#include "sites/reading.h"

enum { MOST_COLUMNS = 1000, HEADER_WITHIN_LINES = 200 };

typedef struct {
    const char *at;
    char separator; /* a space stands for any run of spaces */
    int line, next_line;
    Text bytes; /* the row's cells, each with its NUL */
    size_t starts[MOST_COLUMNS];
    const char *cells[MOST_COLUMNS];
    int count;
} Splitter;

static bool is_line_end(char character) {
    return character == '\n' || character == '\r' || character == '\0';
}

static void skip_padding(Splitter *splitter) {
    while (*splitter->at == ' ' || (*splitter->at == '\t' && splitter->separator != '\t'))
        splitter->at++;
}

static void count_line_end(Splitter *splitter, const char *at) {
    splitter->next_line += *at == '\n' || (*at == '\r' && at[1] != '\n');
}

/* A quote is special only at the start of a cell; elsewhere it marks seconds of arc. */
static Status read_quoted(Splitter *splitter, Error *error) {
    const char *at = splitter->at + 1;
    for (; *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
        if (!*at)
            return FAIL(error, PCCTP_BAD_INPUT, "a quote is opened and never closed");
        count_line_end(splitter, at);
        text_add_bytes(&splitter->bytes, at, 1);
    }
    splitter->at = at + 1;
    return PCCTP_OK;
}

static Status read_row(Splitter *splitter, Error *error) {
    text_clear(&splitter->bytes);
    splitter->line = splitter->next_line;
    splitter->count = 0;
    do {
        if (splitter->count == MOST_COLUMNS)
            return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d columns", MOST_COLUMNS);
        splitter->starts[splitter->count++] = splitter->bytes.length;
        skip_padding(splitter);
        if (*splitter->at == '"')
            TRY(read_quoted(splitter, error));
        size_t length = strcspn(splitter->at, (char[]){splitter->separator, '\r', '\n', '\0'});
        text_add_bytes(&splitter->bytes, splitter->at, length);
        text_add_bytes(&splitter->bytes, "", 1);
        splitter->at += length;
    } while (!is_line_end(*splitter->at) && splitter->at++);
    splitter->at += splitter->at[0] == '\r' && splitter->at[1] == '\n';
    splitter->at += *splitter->at != '\0';
    splitter->next_line++;
    TRY(text_status(&splitter->bytes, error));
    for (int i = 0; i < splitter->count; i++)
        splitter->cells[i] = string_trim(splitter->bytes.data + splitter->starts[i]);
    return PCCTP_OK;
}

static void restart(Splitter *splitter, const char *text, char separator) {
    splitter->at = text;
    splitter->separator = separator;
    splitter->next_line = 1;
}

/* The last header counts, since a title such as "Sites, lon, lat" can look like one. */
static char find_separator(Splitter *splitter, const char *text) {
    char best = ',';
    int best_line = 0;
    for (const char *separator = "\t;,| "; *separator; separator++) {
        if (*separator == ' ' && best_line > 0)
            break;
        restart(splitter, text, *separator);
        while (*splitter->at && splitter->next_line <= HEADER_WITHIN_LINES &&
               read_row(splitter, NULL) == PCCTP_OK)
            if (splitter->line > best_line && row_is_header(splitter->cells, splitter->count) &&
                (best_line == 0 || !row_is_comment(splitter->cells))) {
                best = *separator;
                best_line = splitter->line;
            }
    }
    return best;
}

static Status read_rows(Splitter *splitter, const char *text, SiteList *list, Error *error) {
    SiteTable table = {.list = list};
    restart(splitter, text, find_separator(splitter, text));
    if (!text[strspn(text, " \t\r\n")])
        return FAIL(error, PCCTP_BAD_INPUT, "the file is empty");
    while (*splitter->at && (table.has_header || splitter->next_line <= HEADER_WITHIN_LINES)) {
        Status status = read_row(splitter, error);
        if (status == PCCTP_OK)
            status = site_table_add_row(&table, splitter->cells, splitter->count, error);
        if (status != PCCTP_OK) {
            error_prefix(error, "line %d", splitter->line);
            return status;
        }
    }
    return site_table_finish(&table, error);
}

Status sites_parse(const char *bytes, size_t size, SiteList *list, Error *error) {
    if (size > SITES_MOST_BYTES)
        return FAIL(error, PCCTP_OVER_LIMIT, "larger than the limit of %d MiB",
                    SITES_MOST_BYTES >> 20);
    Text text = {0};
    Splitter splitter = {0};
    Status status = site_list_decode(list, bytes, size, &text, error);
    if (status == PCCTP_OK)
        status = read_rows(&splitter, text.data, list, error);
    text_free(&text);
    text_free(&splitter.bytes);
    return status;
}
