/* Copies between HDF5 files, leaving chunks compressed. H5Ocopy does the same, but crashes when a
 * disk is full or its source is damaged. */
#pragma once

#include "store/h5.h"

/* Both take the object's path from the root, which is the same in either file. */
Status h5_copy_dataset(hid_t from, hid_t to, const char *path, Error *error);

/* A group that holds only datasets. */
Status h5_copy_group(hid_t from, hid_t to, const char *path, Error *error);
