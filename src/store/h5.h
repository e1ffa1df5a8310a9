/* What the store's files share of HDF5: opening files, compressed datasets, attributes, errors. */
#pragma once

#include <hdf5.h>
#include <stdbool.h>

#include "base/text.h"

/* Comes before any other use of the library, and silences it. Opening a file does it. */
void h5_start(void);

/* Fills `error` with "what: cause" from the library's last failure, and yields PCCTP_IO_FAILED. */
Status h5_failure(const char *what, Error *error);

/* For calls that return a negative number on failure. */
static inline Status h5_check(long long result, const char *what, Error *error) {
    return result >= 0 ? PCCTP_OK : h5_failure(what, error);
}

/* Neither takes a lock, which NFS and Lustre may refuse: each file has one writer, and no reader
 * until it is complete. */
Status h5_create_file(const char *path, hid_t *file, Error *error);
Status h5_open_file(const char *path, hid_t *file, Error *error);

/* True only if the file can be read and is not HDF5's. */
bool h5_is_other_format(const char *path);

/* Closes an object of any kind, and ignores H5I_INVALID_HID. */
void h5_close(hid_t object);

Status h5_create_group(hid_t parent, const char *name, hid_t *group, Error *error);
bool h5_has(hid_t parent, const char *name);

/* UTF-8, in `width` bytes that end with a NUL. */
hid_t h5_text_type(size_t width);

/* An empty compressed dataset of one or two dimensions, in chunks of `chunk_rows`. Shuffling helps
 * where neighbouring values are alike but seldom equal. */
Status h5_create_dataset(hid_t parent, const char *name, hid_t type, int rank, const hsize_t *shape,
                         hsize_t chunk_rows, bool shuffle, hid_t *dataset, Error *error);

/* Refuses another rank, and data that is not in the file, which would read as zeros. */
Status h5_open_dataset(hid_t parent, const char *name, int rank, hsize_t *shape, hid_t *dataset,
                       Error *error);

/* `type` is a native number or an h5_text_type. */
Status h5_write_attribute(hid_t object, const char *name, hid_t type, const void *value,
                          Error *error);
Status h5_read_attribute(hid_t object, const char *name, hid_t type, void *value, Error *error);
