#include "store/details.h"
#include "store/h5_table.h"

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
    return status;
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
    return status;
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
