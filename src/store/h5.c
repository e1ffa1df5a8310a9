#include "store/h5.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CAN_SET_LOCKING                                                                            \
    (H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10))

enum { DEFLATE_LEVEL = 1, WRITE_BLOCK_BYTES = 1 << 16, METADATA_CACHE_BYTES = 1 << 19 };

/* The stack is walked from its innermost entry, which is the nearest to the cause. */
static herr_t note_cause(unsigned depth, const H5E_error2_t *entry, void *context) {
    Error *cause = context;
    const char *system_code = strstr(entry->desc, "errno = ");
    if (system_code)
        error_set(cause, "%s", strerror(atoi(system_code + strlen("errno = "))));
    else if (depth == 0)
        error_set(cause, "%s", entry->desc);
    return system_code != NULL;
}

Status h5_failure(const char *what, Error *error) {
    Error cause = {"HDF5 gives no reason"};
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_cause, &cause);
    H5Eclear2(H5E_DEFAULT); /* or it leaks when its thread ends */
    return FAIL(error, PCCTP_IO_FAILED, "%s: %s", what, cause.message);
}

void h5_start(void) {
    /* At exit the library would close again a file that a full disk failed, and crash. */
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

static hid_t file_access(void) {
    h5_start();
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if CAN_SET_LOCKING
    H5Pset_file_locking(access, false, true);
#else
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", false);
#endif
    /* Chunks are read and written whole and once, and groups are visited once: caches only grow. */
    H5Pset_cache(access, 0, 0, 0, 0);
    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    H5Pget_mdc_config(access, &cache);
    cache.initial_size = cache.min_size = cache.max_size = METADATA_CACHE_BYTES;
    H5Pset_mdc_config(access, &cache);
    return access;
}

Status h5_create_file(const char *path, hid_t *file, Error *error) {
    hid_t access = file_access();
    /* The 1.10 format checksums all its metadata, as deflate does the data. */
    H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);
    H5Pset_meta_block_size(access, WRITE_BLOCK_BYTES);
    hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_obj_track_times(creation, false);
    *file = H5Fcreate(path, H5F_ACC_TRUNC, creation, access);
    Status status = h5_check(*file, "creating it", error);
    h5_close(creation);
    h5_close(access);
    return status;
}

Status h5_open_file(const char *path, hid_t *file, Error *error) {
    hid_t access = file_access();
    *file = H5Fopen(path, H5F_ACC_RDONLY, access);
    Status status = h5_check(*file, "opening it", error);
    h5_close(access);
    return status;
}

bool h5_is_other_format(const char *path) {
#if H5_VERSION_GE(1, 12, 0)
    hid_t access = file_access();
    bool is_other = H5Fis_accessible(path, access) == 0;
    h5_close(access);
    return is_other;
#else
    return H5Fis_hdf5(path) == 0;
#endif
}

void h5_close(hid_t object) {
    if (object >= 0 && H5Idec_ref(object) < 0)
        H5Eclear2(H5E_DEFAULT);
}

Status h5_create_group(hid_t parent, const char *name, hid_t *group, Error *error) {
    hid_t creation = H5Pcreate(H5P_GROUP_CREATE);
    H5Pset_obj_track_times(creation, false);
    H5Pset_link_phase_change(creation, 16, 12);
    *group = H5Gcreate2(parent, name, H5P_DEFAULT, creation, H5P_DEFAULT);
    Status status = h5_check(*group, name, error);
    h5_close(creation);
    return status;
}

bool h5_has(hid_t parent, const char *name) {
    /* Damage counts as presence, so that opening the object reports it. */
    return H5Lexists(parent, name, H5P_DEFAULT) != 0;
}

hid_t h5_text_type(size_t width) {
    hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, width);
    H5Tset_strpad(type, H5T_STR_NULLTERM);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

Status h5_create_dataset(hid_t parent, const char *name, hid_t type, int rank, const hsize_t *shape,
                         hsize_t chunk_rows, bool shuffle, hid_t *dataset, Error *error) {
    hid_t space = H5Screate_simple(rank, shape, NULL);
    hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_obj_track_times(creation, false);
    if (shape[0] > 0) {
        H5Pset_chunk(creation, rank, (hsize_t[]){chunk_rows, shape[rank - 1]});
        if (shuffle)
            H5Pset_shuffle(creation);
        H5Pset_deflate(creation, DEFLATE_LEVEL);
    }
    *dataset = H5Dcreate2(parent, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    Status status = h5_check(*dataset, name, error);
    h5_close(creation);
    h5_close(space);
    return status;
}

static bool is_stored_here(hid_t dataset) {
    hid_t creation = H5Dget_create_plist(dataset);
    bool here = H5Pget_layout(creation) != H5D_VIRTUAL && H5Pget_external_count(creation) == 0;
    h5_close(creation);
    return here && H5Dget_storage_size(dataset) > 0;
}

Status h5_open_dataset(hid_t parent, const char *name, int rank, hsize_t *shape, hid_t *dataset,
                       Error *error) {
    *dataset = H5Dopen2(parent, name, H5P_DEFAULT);
    TRY(h5_check(*dataset, name, error));
    hid_t space = H5Dget_space(*dataset);
    bool shaped = H5Sget_simple_extent_ndims(space) == rank &&
                  H5Sget_simple_extent_dims(space, shape, NULL) == rank;
    h5_close(space);
    if (!shaped)
        return FAIL(error, PCCTP_BAD_INPUT, "%s: not an array of %d dimensions", name, rank);
    if (shape[0] > 0 && !is_stored_here(*dataset))
        return FAIL(error, PCCTP_BAD_INPUT, "%s: its data is not in the file", name);
    return PCCTP_OK;
}

Status h5_write_attribute(hid_t object, const char *name, hid_t type, const void *value,
                          Error *error) {
    hid_t space = H5Screate(H5S_SCALAR);
    hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    Status status = h5_check(attribute < 0 ? -1 : H5Awrite(attribute, type, value), name, error);
    h5_close(attribute);
    h5_close(space);
    return status;
}

Status h5_read_attribute(hid_t object, const char *name, hid_t type, void *value, Error *error) {
    hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    TRY(h5_check(attribute, name, error));
    hid_t space = H5Aget_space(attribute);
    Status status = H5Sget_simple_extent_npoints(space) == 1
                        ? h5_check(H5Aread(attribute, type, value), name, error)
                        : FAIL(error, PCCTP_BAD_INPUT, "%s: not a single value", name);
    h5_close(space);
    h5_close(attribute);
    return status;
}
