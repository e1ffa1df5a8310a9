/* Sites from delimited text. */
#include "base/table_reader.h"
#include "sites/table.h"

static bool is_header(const void *options, const char *const *cells, int count) {
    return row_is_header(options, cells, count);
}

static Status read_rows(TableReader *reader, const char *text, SiteTable *table, Error *error) {
    const SiteOptions *options = table->rows.options;
    TRY(table_reader_start(reader, text, is_header, options, error));
    while (table_reader_has_row(reader) &&
           (table->has_header || reader->next_line <= TABLE_HEADER_WITHIN_LINES)) {
        Status status = table_reader_next(reader, error);
        if (status == PCCTP_OK)
            status = site_table_add_row(table, reader->cells, reader->count, error);
        if (status != PCCTP_OK) {
            error_prefix(error, "line %d", reader->line);
            return status;
        }
    }
    if (!table->has_header)
        return site_table_refuse_headless(options, error);
    TRY(site_rows_flush(&table->rows, error));
    return site_list_finish(table->rows.list, options, error);
}

Status sites_parse(const char *bytes, size_t size, const SiteOptions *options, SiteList *list,
                   Error *error) {
    if (size > SITES_MOST_BYTES)
        return FAIL(error, PCCTP_OVER_LIMIT, "larger than the limit of %d MiB",
                    SITES_MOST_BYTES >> 20);
    Text text = {0};
    TableReader reader = {0};
    SiteTable table = {.rows = {.options = options, .list = list}};
    Status status = site_list_decode(list, bytes, size, &text, error);
    if (status == PCCTP_OK)
        status = read_rows(&reader, text.data, &table, error);
    text_free(&text);
    site_table_free(&table);
    table_reader_free(&reader);
    return status;
}
