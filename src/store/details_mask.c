#include "store/details.h"
#include "store/h5_copy.h"
#include "store/h5_table.h"

#define MASK_DATASET "mask"
#define PASSES_TABLE "passes"
#define PASS_PIXELS_DATASET "pass_pixels"

enum { CHUNK_PIXELS = 1 << 20 };

static const H5Column mask_attributes[] = {
    {"epsg", offsetof(Mask, grid.epsg), .type = COLUMN_INT},
    {"west_m", offsetof(Mask, grid.west_m), .type = COLUMN_REAL},
    {"north_m", offsetof(Mask, grid.north_m), .type = COLUMN_REAL},
    {"pixel_m", offsetof(Mask, grid.pixel_m), .type = COLUMN_REAL},
    {COLUMN(Mask, simulated), COLUMN_BOOL},
};

static const H5Column scene_columns[] = {
    {COLUMN(SceneRecord, name), COLUMN_TEXT},
    {COLUMN(SceneRecord, date), COLUMN_TEXT},
    {COLUMN(SceneRecord, skipped), COLUMN_TEXT},
    {COLUMN(SceneRecord, offset), COLUMN_TEXT},
    {COLUMN(SceneRecord, note), COLUMN_TEXT},
    {COLUMN(SceneRecord, threshold), COLUMN_REAL},
    {COLUMN(SceneRecord, scale), COLUMN_TEXT, .optional = true},
    {COLUMN(SceneRecord, unused), COLUMN_TEXT, .optional = true},
};
static const Schema scenes_schema = OPTIONAL_SCHEMA("scenes", SceneRecord, scene_columns);

typedef struct {
    const char *date;
} PassRow;

static const H5Column pass_columns[] = {{COLUMN(PassRow, date), COLUMN_TEXT}};
static const Schema passes_schema = OPTIONAL_SCHEMA(PASSES_TABLE, PassRow, pass_columns);

static Status transfer_pass(hid_t dataset, int pass, int pixel_count, bool write, uint8_t *values,
                            Error *error) {
    hsize_t start[] = {(hsize_t)pass, 0}, shape[] = {1, (hsize_t)pixel_count};
    hid_t memory = H5Screate_simple(2, shape, NULL), file = H5Dget_space(dataset);
    herr_t result = H5Sselect_hyperslab(file, H5S_SELECT_SET, start, NULL, shape, NULL);
    if (result >= 0)
        result = write ? H5Dwrite(dataset, H5T_NATIVE_UINT8, memory, file, H5P_DEFAULT, values)
                       : H5Dread(dataset, H5T_NATIVE_UINT8, memory, file, H5P_DEFAULT, values);
    Status status = h5_check(result, PASS_PIXELS_DATASET, error);
    h5_close(file);
    h5_close(memory);
    return status;
}

static Status write_passes(hid_t group, const Mask *mask, Error *error) {
    int count = mask->passes.count, pixel_count = mask->grid.width * mask->grid.height;
    PassRow *rows = NEW(PassRow, count);
    uint8_t *values = NEW(uint8_t, pixel_count);
    hid_t dataset = H5I_INVALID_HID;
    Status status = rows && values
                        ? h5_create_dataset(group, PASS_PIXELS_DATASET, H5T_NATIVE_UINT8, 2,
                                            (hsize_t[]){(hsize_t)count, (hsize_t)pixel_count}, 1,
                                            false, &dataset, error)
                        : FAIL_NO_MEMORY(error);
    for (int i = 0; status == PCCTP_OK && i < count; i++) {
        rows[i].date = mask->passes.items[i].date;
        pass_unpack(&mask->passes.items[i], pixel_count, values);
        status = transfer_pass(dataset, i, pixel_count, true, values, error);
    }
    if (status == PCCTP_OK)
        status = h5_table_write(group, &passes_schema, rows, count, error);
    h5_close(dataset);
    free(values);
    free(rows);
    return status;
}

static Status read_passes(hid_t group, Mask *mask, Error *error) {
    int pixel_count = mask->grid.width * mask->grid.height;
    ARRAY(PassRow) rows = {0};
    Arena scratch = {0};
    uint8_t *values = ARENA_NEW(&scratch, uint8_t, pixel_count);
    hid_t dataset = H5I_INVALID_HID;
    hsize_t shape[2];
    Status status = values ? H5_TABLE_READ(group, &passes_schema, &rows, &scratch, error)
                           : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK)
        status = h5_open_dataset(group, PASS_PIXELS_DATASET, 2, shape, &dataset, error);
    if (status == PCCTP_OK && (shape[0] != (hsize_t)rows.count || shape[1] != (hsize_t)pixel_count))
        status = FAIL(error, PCCTP_BAD_INPUT, PASS_PIXELS_DATASET " does not fit its mask");
    for (int i = 0; status == PCCTP_OK && i < rows.count; i++) {
        status = transfer_pass(dataset, i, pixel_count, false, values, error);
        if (status == PCCTP_OK)
            status = passes_add(&mask->passes, rows.items[i].date, i, values, pixel_count, error);
    }
    h5_close(dataset);
    free(rows.items);
    arena_free(&scratch);
    return status;
}

Status details_write_mask(hid_t group, const Mask *mask, Error *error) {
    hsize_t shape[] = {(hsize_t)mask->grid.height, (hsize_t)mask->grid.width};
    hsize_t chunks = shape[0] * shape[1] / CHUNK_PIXELS + 1;
    hid_t dataset;
    /* A mask is long runs of a few values, which deflate takes faster as they are. */
    TRY(h5_create_dataset(group, MASK_DATASET, H5T_NATIVE_FLOAT, 2, shape,
                          (shape[0] + chunks - 1) / chunks, false, &dataset, error));
    Status status = h5_check(
        H5Dwrite(dataset, H5T_NATIVE_FLOAT, H5S_ALL, H5S_ALL, H5P_DEFAULT, mask->probability),
        MASK_DATASET, error);
    if (status == PCCTP_OK)
        status = h5_write_fields(dataset, mask_attributes, COUNT_OF(mask_attributes), mask, error);
    h5_close(dataset);
    return status == PCCTP_OK && mask->passes.count > 0 ? write_passes(group, mask, error) : status;
}

static Status read_pixels(hid_t dataset, const hsize_t *shape, Mask *mask, Error *error) {
    if (shape[0] == 0 || shape[1] == 0 || shape[0] > MASK_MOST_SIDE || shape[1] > MASK_MOST_SIDE ||
        shape[0] * shape[1] > MASK_MOST_PIXELS)
        return FAIL(error, PCCTP_OVER_LIMIT, "no mask can be %llu by %llu pixels",
                    (unsigned long long)shape[1], (unsigned long long)shape[0]);
    TRY(h5_read_fields(dataset, mask_attributes, COUNT_OF(mask_attributes), mask, error));
    mask->grid.height = (int)shape[0];
    mask->grid.width = (int)shape[1];
    mask->probability = NEW(float, shape[0] * shape[1]);
    if (!mask->probability)
        return FAIL_NO_MEMORY(error);
    return h5_check(
        H5Dread(dataset, H5T_NATIVE_FLOAT, H5S_ALL, H5S_ALL, H5P_DEFAULT, mask->probability),
        MASK_DATASET, error);
}

Status details_read_mask(hid_t group, Mask *mask, Error *error) {
    hsize_t shape[2];
    hid_t dataset;
    Status status = h5_open_dataset(group, MASK_DATASET, 2, shape, &dataset, error);
    if (status == PCCTP_OK)
        status = read_pixels(dataset, shape, mask, error);
    h5_close(dataset);
    return status == PCCTP_OK && h5_has(group, PASSES_TABLE) ? read_passes(group, mask, error)
                                                             : status;
}

Status details_copy_mask(hid_t from, hid_t to, int lake_number, Error *error) {
    const char *const names[] = {MASK_DATASET, PASSES_TABLE, PASS_PIXELS_DATASET};
    for (int i = 0; i < COUNT_OF(names); i++) {
        char path[sizeof(DetailsPath) + sizeof PASS_PIXELS_DATASET];
        snprintf(path, sizeof path, "%s/%s", details_path(lake_number).text, names[i]);
        if (i == 0 || h5_has(from, path))
            TRY(h5_copy_dataset(from, to, path, error));
    }
    return PCCTP_OK;
}

Status details_write_scenes(hid_t group, const MaskRecord *scenes, Error *error) {
    return H5_TABLE_WRITE(group, &scenes_schema, &scenes->scenes, error);
}

static const char *unless_empty(const char *text) {
    return *text ? text : NULL;
}

Status details_read_scenes(hid_t group, MaskRecord *scenes, Error *error) {
    TRY(H5_TABLE_READ(group, &scenes_schema, &scenes->scenes, &scenes->strings, error));
    for (int i = 0; i < scenes->scenes.count; i++) {
        SceneRecord *scene = &scenes->scenes.items[i];
        scene->skipped = unless_empty(scene->skipped);
        scene->offset = unless_empty(scene->offset);
        scene->note = unless_empty(scene->note);
        scene->scale = unless_empty(scene->scale);
        scene->unused = unless_empty(scene->unused);
        scenes->scenes_used += !scene->skipped;
    }
    return PCCTP_OK;
}
