/* Makes the installed HDF5 look, to the compiler, like 1.12.0 or 2.0.0 built without its deprecated
 * functions, wherever they differ in a function that the store might call. Nothing links to it. */
#pragma once

#include <hdf5.h>

#undef H5_VERS_MAJOR
#undef H5_VERS_MINOR
#undef H5_VERS_RELEASE
#undef H5Dread_chunk
#define H5_VERS_RELEASE 0

#pragma GCC poison H5Fis_hdf5
htri_t H5Fis_accessible(const char *, hid_t);

#ifdef AS_HDF5_1_12_0
#define H5_VERS_MAJOR 1
#define H5_VERS_MINOR 12
#pragma GCC poison H5Pset_file_locking H5Dchunk_iter H5Dread_chunk2
herr_t H5Dread_chunk(hid_t, hid_t, const hsize_t *, uint32_t *, void *);
#else
#define H5_VERS_MAJOR 2
#define H5_VERS_MINOR 0
#define H5Dread_chunk H5Dread_chunk2
herr_t H5Dread_chunk2(hid_t, hid_t, const hsize_t *, uint32_t *, void *, size_t *);
herr_t H5Pset_file_locking(hid_t, hbool_t, hbool_t);
#endif
