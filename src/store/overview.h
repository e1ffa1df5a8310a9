/* The top level of a results file: its attributes, its header and its three main tables. */
#pragma once

#include "store/h5.h"
#include "store/rows.h"

Status overview_write(hid_t file, const RunHeader *header, const Tables *tables, Error *error);

/* Gives 0 if the file is not one of pcctp's. */
Status overview_read_version(hid_t file, int *version, Error *error);

/* Checks that the tables agree with each other, and links their rows. */
Status overview_read(hid_t file, RunHeader *header, Tables *tables, Arena *strings, Error *error);
