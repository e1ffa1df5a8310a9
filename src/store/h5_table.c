#include "store/h5_table.h"

#include <stdint.h>
#include <string.h>

enum { CHUNK_BYTES = 1 << 20, MOST_TEXT_BYTES = 1 << 20, MOST_ROWS = 100000000 };

/* Rows as the file holds them, without padding, and room for one chunk of them. */
typedef struct {
    const Schema *schema;
    size_t widths[TABLE_MOST_COLUMNS]; /* 0 for an optional column that the file lacks */
    size_t row_bytes;
    int chunk_rows;
    char *chunk;
    hid_t type, dataset;
} Packing;

static bool is_text(const H5Column *column) {
    return column->type == COLUMN_TEXT || column->type == COLUMN_CHOICE;
}

static size_t number_width(const H5Column *column) {
    static const size_t widths[COLUMN_CHOICE + 1] = {[COLUMN_BOOL] = sizeof(bool),
                                                     [COLUMN_INT] = sizeof(int),
                                                     [COLUMN_LONG] = sizeof(long),
                                                     [COLUMN_REAL] = sizeof(double)};
    return widths[column->type];
}

static hid_t column_type(const H5Column *column, size_t width) {
    if (is_text(column))
        return h5_text_type(width);
    if (column->type == COLUMN_BOOL) {
        /* This is what h5py takes for a boolean. */
        hid_t type = H5Tenum_create(H5T_NATIVE_INT8);
        H5Tenum_insert(type, "FALSE", &(int8_t){0});
        H5Tenum_insert(type, "TRUE", &(int8_t){1});
        return type;
    }
    if (column->type == COLUMN_REAL)
        return H5Tcopy(H5T_NATIVE_DOUBLE);
    return H5Tcopy(column->type == COLUMN_INT ? H5T_NATIVE_INT : H5T_NATIVE_LONG);
}

/* Once the widths are known. Chunks come out equal, so that the last is not mostly padding. */
static Status prepare(Packing *packing, int count, Error *error) {
    const Schema *schema = packing->schema;
    for (int i = 0; i < schema->column_count; i++)
        packing->row_bytes += packing->widths[i];
    size_t chunks = (size_t)count * packing->row_bytes / CHUNK_BYTES + 1;
    packing->chunk_rows = (int)(((size_t)count + chunks - 1) / chunks);
    packing->chunk = NEW(char, (size_t)packing->chunk_rows * packing->row_bytes);
    if (!packing->chunk)
        return FAIL_NO_MEMORY(error);

    packing->type = H5Tcreate(H5T_COMPOUND, packing->row_bytes);
    Status status = PCCTP_OK;
    size_t offset = 0;
    for (int i = 0; i < schema->column_count && status == PCCTP_OK; i++) {
        if (packing->widths[i] == 0)
            continue;
        hid_t member = column_type(&schema->columns[i], packing->widths[i]);
        status = h5_check(H5Tinsert(packing->type, schema->columns[i].name, offset, member),
                          schema->name, error);
        h5_close(member);
        offset += packing->widths[i];
    }
    return status;
}

static void release(Packing *packing) {
    free(packing->chunk);
    h5_close(packing->type);
    h5_close(packing->dataset);
}

static Status transfer(const Packing *packing, int first, int count, bool writing, Error *error) {
    hsize_t start = (hsize_t)first, size = (hsize_t)count;
    hid_t memory = H5Screate_simple(1, &size, NULL);
    hid_t file = H5Dget_space(packing->dataset);
    H5Sselect_hyperslab(file, H5S_SELECT_SET, &start, NULL, &size, NULL);
    herr_t result =
        writing
            ? H5Dwrite(packing->dataset, packing->type, memory, file, H5P_DEFAULT, packing->chunk)
            : H5Dread(packing->dataset, packing->type, memory, file, H5P_DEFAULT, packing->chunk);
    Status status = h5_check(result, packing->schema->name, error);
    h5_close(file);
    h5_close(memory);
    return status;
}

static const char *text_of(const H5Column *column, const char *row) {
    const void *field = row + column->offset;
    if (column->type == COLUMN_CHOICE)
        return column->choices[*(const int *)field];
    const char *text = *(const char *const *)field;
    return text ? text : "";
}

static void measure_rows(Packing *packing, const char *rows, int count) {
    const Schema *schema = packing->schema;
    for (int i = 0; i < schema->column_count; i++) {
        const H5Column *column = &schema->columns[i];
        packing->widths[i] = is_text(column) ? 1 : number_width(column);
        for (int row = 0; is_text(column) && row < count; row++) {
            size_t length =
                strnlen(text_of(column, rows + row * schema->row_size), MOST_TEXT_BYTES - 1);
            if (length >= packing->widths[i])
                packing->widths[i] = length + 1;
        }
    }
}

static void pack_row(const Packing *packing, const char *row, char *packed) {
    for (int i = 0; i < packing->schema->column_count; packed += packing->widths[i++]) {
        const H5Column *column = &packing->schema->columns[i];
        if (is_text(column))
            strncpy(packed, text_of(column, row), packing->widths[i]);
        else
            memcpy(packed, row + column->offset, packing->widths[i]);
    }
}

static Status write_rows(Packing *packing, hid_t group, const char *rows, int count, Error *error) {
    const Schema *schema = packing->schema;
    measure_rows(packing, rows, count);
    TRY(prepare(packing, count, error));
    TRY(h5_create_dataset(group, schema->name, packing->type, 1, &(hsize_t){(hsize_t)count},
                          (hsize_t)packing->chunk_rows, true, &packing->dataset, error));
    for (int first = 0; first < count; first += packing->chunk_rows) {
        int size = count - first < packing->chunk_rows ? count - first : packing->chunk_rows;
        for (int i = 0; i < size; i++)
            pack_row(packing, rows + (first + i) * schema->row_size,
                     packing->chunk + i * packing->row_bytes);
        TRY(transfer(packing, first, size, true, error));
    }
    return PCCTP_OK;
}

Status h5_table_write(hid_t group, const Schema *schema, const void *rows, int count,
                      Error *error) {
    if (schema->optional && count == 0)
        return PCCTP_OK;
    Packing packing = {.schema = schema, .type = H5I_INVALID_HID, .dataset = H5I_INVALID_HID};
    Status status = write_rows(&packing, group, rows, count, error);
    release(&packing);
    return status;
}

/* The width to read a column at, or 0 if the table has no such column of its kind. */
static size_t stored_width(hid_t table_type, const H5Column *column) {
    int index = H5Tget_member_index(table_type, column->name);
    if (index < 0)
        return 0;
    hid_t member = H5Tget_member_type(table_type, (unsigned)index);
    bool holds_text = H5Tget_class(member) == H5T_STRING;
    size_t width =
        holds_text ? H5Tget_size(member) + (H5Tget_strpad(member) != H5T_STR_NULLTERM) : 0;
    h5_close(member);
    if (holds_text != is_text(column) || width > MOST_TEXT_BYTES)
        return 0;
    return holds_text ? width : number_width(column);
}

static Status measure_stored(Packing *packing, Error *error) {
    const Schema *schema = packing->schema;
    hid_t type = H5Dget_type(packing->dataset);
    Status status = PCCTP_OK;
    for (int i = 0; i < schema->column_count && status == PCCTP_OK; i++) {
        if (schema->columns[i].optional && H5Tget_member_index(type, schema->columns[i].name) < 0)
            continue;
        packing->widths[i] = stored_width(type, &schema->columns[i]);
        if (packing->widths[i] == 0)
            status = FAIL(error, PCCTP_BAD_INPUT, "%s: the column %s is missing or of a wrong type",
                          schema->name, schema->columns[i].name);
    }
    h5_close(type);
    return status;
}

static void unpack_number(const H5Column *column, const char *packed, void *field) {
    if (column->type == COLUMN_BOOL)
        *(bool *)field = *packed != 0;
    else
        memcpy(field, packed, number_width(column));
}

static Status unpack_choice(const H5Column *column, const char *text, int length, int *choice,
                            Error *error) {
    for (*choice = 0; column->choices[*choice]; ++*choice)
        if ((int)strlen(column->choices[*choice]) == length &&
            memcmp(column->choices[*choice], text, (size_t)length) == 0)
            return PCCTP_OK;
    return FAIL(error, PCCTP_BAD_INPUT, "unknown %s '%.*s'", column->name, length, text);
}

static Status unpack_row(const Packing *packing, const char *packed, char *row, Arena *strings,
                         Error *error) {
    memset(row, 0, packing->schema->row_size);
    for (int i = 0; i < packing->schema->column_count; packed += packing->widths[i++]) {
        const H5Column *column = &packing->schema->columns[i];
        void *field = row + column->offset;
        int length = is_text(column) ? (int)strnlen(packed, packing->widths[i]) : 0;
        if (column->type == COLUMN_CHOICE) {
            TRY(unpack_choice(column, packed, length, field, error));
        } else if (column->type == COLUMN_TEXT) {
            const char *text = length ? arena_format(strings, "%.*s", length, packed) : "";
            if (!text)
                return FAIL_NO_MEMORY(error);
            *(const char **)field = text;
        } else if (packing->widths[i] > 0) {
            unpack_number(column, packed, field);
        }
    }
    return PCCTP_OK;
}

static Status read_rows(Packing *packing, hid_t group, void *items_address, int *count,
                        int *capacity, Arena *strings, Error *error) {
    const Schema *schema = packing->schema;
    hsize_t stored;
    TRY(h5_open_dataset(group, schema->name, 1, &stored, &packing->dataset, error));
    if (stored > MOST_ROWS)
        return FAIL(error, PCCTP_OVER_LIMIT, "%s: more than the limit of %d rows", schema->name,
                    MOST_ROWS);
    int total = (int)stored;
    TRY(measure_stored(packing, error));
    TRY(prepare(packing, total, error));
    for (int first = 0; first < total; first += packing->chunk_rows) {
        int size = total - first < packing->chunk_rows ? total - first : packing->chunk_rows;
        TRY(transfer(packing, first, size, false, error));
        if (*count + size > *capacity &&
            !array_grow(items_address, capacity, *count + size, schema->row_size))
            return FAIL_NO_MEMORY(error);
        char *rows;
        memcpy(&rows, items_address, sizeof rows);
        for (int i = 0; i < size; i++, ++*count)
            TRY(unpack_row(packing, packing->chunk + i * packing->row_bytes,
                           rows + *count * schema->row_size, strings, error));
    }
    return PCCTP_OK;
}

Status h5_table_read(hid_t group, const Schema *schema, void *items_address, int *count,
                     int *capacity, Arena *strings, Error *error) {
    if (schema->optional && !h5_has(group, schema->name))
        return PCCTP_OK;
    Packing packing = {.schema = schema, .type = H5I_INVALID_HID, .dataset = H5I_INVALID_HID};
    Status status = read_rows(&packing, group, items_address, count, capacity, strings, error);
    release(&packing);
    return status;
}

Status h5_write_fields(hid_t object, const H5Column *columns, int count, const void *row,
                       Error *error) {
    for (const H5Column *column = columns; column < columns + count; column++) {
        hid_t type = column_type(column, 0);
        Status status = h5_write_attribute(object, column->name, type,
                                           (const char *)row + column->offset, error);
        h5_close(type);
        TRY(status);
    }
    return PCCTP_OK;
}

Status h5_read_fields(hid_t object, const H5Column *columns, int count, void *row, Error *error) {
    for (const H5Column *column = columns; column < columns + count; column++) {
        char value[sizeof(double)];
        hid_t type = column_type(column, 0);
        Status status = h5_read_attribute(object, column->name, type, value, error);
        h5_close(type);
        TRY(status);
        unpack_number(column, value, (char *)row + column->offset);
    }
    return PCCTP_OK;
}
