/* Sites from delimited text. */
#include "sites/reading.h"

static bool is_header(const void *context, const char *const *cells, int count) {
    (void)context;
    return row_is_header(cells, count);
}

static Status read_rows(TableReader *reader, const char *text, SiteList *list, Error *error) {
    SiteTable table = {.list = list};
    TRY(table_reader_start(reader, text, is_header, NULL, error));
    while (table_reader_has_row(reader) &&
           (table.has_header || reader->next_line <= TABLE_HEADER_WITHIN_LINES)) {
        Status status = table_reader_next(reader, error);
        if (status == PCCTP_OK)
            status = site_table_add_row(&table, reader->cells, reader->count, error);
        if (status != PCCTP_OK) {
            error_prefix(error, "line %d", reader->line);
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
    TableReader reader = {0};
    Status status = site_list_decode(list, bytes, size, &text, error);
    if (status == PCCTP_OK)
        status = read_rows(&reader, text.data, list, error);
    text_free(&text);
    table_reader_free(&reader);
    return status;
}
