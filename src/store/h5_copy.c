#include "store/h5_copy.h"

#include <stdlib.h>

enum { MOST_RANK = 2, MOST_ATTRIBUTE_BYTES = 64 };

/* Where an iteration puts its copies. */
typedef struct {
    hid_t to;
    Status status;
    Error *error;
} Target;

/* Whether the iteration or one of its steps failed. */
static Status outcome(const Target *target, herr_t iterated, const char *name) {
    return target->status != PCCTP_OK ? target->status : h5_check(iterated, name, target->error);
}

static herr_t copy_attribute(hid_t from, const char *name, const H5A_info_t *info, void *context) {
    Target *target = context;
    char value[MOST_ATTRIBUTE_BYTES];
    hid_t attribute = H5Aopen(from, name, H5P_DEFAULT);
    hid_t type = H5Aget_type(attribute);
    /* A larger one is a user's own note. */
    if (info->data_size <= sizeof value && H5Tget_size(type) == info->data_size &&
        H5Tis_variable_str(type) == 0) {
        target->status = h5_check(H5Aread(attribute, type, value), name, target->error);
        if (target->status == PCCTP_OK)
            target->status = h5_write_attribute(target->to, name, type, value, target->error);
    }
    h5_close(type);
    h5_close(attribute);
    return target->status != PCCTP_OK;
}

static Status copy_chunk(hid_t from, hid_t to, const hsize_t *corner, const char *name,
                         Error *error) {
    hsize_t size;
    TRY(h5_check(H5Dget_chunk_storage_size(from, corner, &size), name, error));
    void *bytes = malloc(size + 1);
    if (!bytes)
        return FAIL_NO_MEMORY(error);
    uint32_t skipped_filters = 0;
#if H5_VERSION_GE(2, 0, 0)
    herr_t result =
        H5Dread_chunk2(from, H5P_DEFAULT, corner, &skipped_filters, bytes, &(size_t){size});
#else
    herr_t result = H5Dread_chunk(from, H5P_DEFAULT, corner, &skipped_filters, bytes);
#endif
    if (result >= 0)
        result = H5Dwrite_chunk(to, H5P_DEFAULT, skipped_filters, corner, size, bytes);
    free(bytes);
    return h5_check(result, name, error);
}

static Status copy_contents(hid_t from, hid_t to, hid_t space, hid_t creation, const char *name,
                            Error *error) {
    hsize_t shape[MOST_RANK] = {1, 1}, chunk[MOST_RANK] = {1, 1};
    int rank = H5Pget_chunk(creation, MOST_RANK, chunk);
    if (rank < 1 || rank > MOST_RANK || H5Sget_simple_extent_ndims(space) != rank)
        return FAIL(error, PCCTP_BAD_INPUT, "%s is not stored as pcctp writes it", name);
    H5Sget_simple_extent_dims(space, shape, NULL);
    for (hsize_t row = 0; row < shape[0]; row += chunk[0])
        for (hsize_t column = 0; column < shape[1]; column += chunk[1])
            TRY(copy_chunk(from, to, (hsize_t[]){row, column}, name, error));
    Target target = {to, PCCTP_OK, error};
    herr_t iterated =
        H5Aiterate2(from, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, copy_attribute, &target);
    return outcome(&target, iterated, name);
}

Status h5_copy_dataset(hid_t from, hid_t to, const char *path, Error *error) {
    hid_t source = H5Dopen2(from, path, H5P_DEFAULT);
    TRY(h5_check(source, path, error));
    hid_t type = H5Dget_type(source), space = H5Dget_space(source);
    hid_t creation = H5Dget_create_plist(source);
    H5Pset_obj_track_times(creation, false);
    hid_t copy = H5Dcreate2(to, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    Status status = h5_check(copy, path, error);
    if (status == PCCTP_OK)
        status = copy_contents(source, copy, space, creation, path, error);
    h5_close(copy);
    h5_close(creation);
    h5_close(space);
    h5_close(type);
    h5_close(source);
    return status;
}

static herr_t copy_member(hid_t from, const char *name, const H5L_info_t *info, void *context) {
    (void)info;
    Target *target = context;
    target->status = h5_copy_dataset(from, target->to, name, target->error);
    return target->status != PCCTP_OK;
}

Status h5_copy_group(hid_t from, hid_t to, const char *path, Error *error) {
    hid_t source = H5Gopen2(from, path, H5P_DEFAULT);
    TRY(h5_check(source, path, error));
    Target target = {H5I_INVALID_HID, PCCTP_OK, error};
    Status status = h5_create_group(to, path, &target.to, error);
    if (status == PCCTP_OK) {
        herr_t iterated =
            H5Literate(source, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, copy_member, &target);
        status = outcome(&target, iterated, path);
    }
    h5_close(target.to);
    h5_close(source);
    return status;
}
