/* The bulk of one lake, in its group under /details. A table that would be empty is left out. */
#pragma once

#include <stdio.h>

#include "store/h5.h"
#include "store/lake_record.h"

#define DETAILS_GROUP "details"

/* From the file's root: "details/17". */
typedef struct {
    char text[32];
} DetailsPath;

static inline DetailsPath details_path(int lake_number) {
    DetailsPath path;
    snprintf(path.text, sizeof path.text, DETAILS_GROUP "/%d", lake_number);
    return path;
}

Status details_write_mask(hid_t group, const Mask *mask, Error *error);
Status details_read_mask(hid_t group, Mask *mask, Error *error);

/* From one file to another, into a group that exists. */
Status details_copy_mask(hid_t from, hid_t to, int lake_number, Error *error);

Status details_write_scenes(hid_t group, const MaskRecord *scenes, Error *error);
Status details_read_scenes(hid_t group, MaskRecord *scenes, Error *error);

/* The readers below complete a record that holds its instances' rows and outcomes. */

Status details_write_graphs(hid_t group, const LakeRecord *record, Error *error);
Status details_read_graphs(hid_t group, LakeRecord *record, Error *error);

/* Gives the graphs, which must have been read, their causes and forecasts. */
Status details_write_causes(hid_t group, const LakeRecord *record, Error *error);
Status details_read_causes(hid_t group, LakeRecord *record, Error *error);

/* The outcome's policy, if it is kept. One made on another model is no policy for the graph. */
static inline const Policy *stored_policy(const Outcome *outcome) {
    return outcome->other_model ? NULL : outcome->policy;
}

/* Fills the policies that the outcomes have, empty so far. The graphs must have been read. */
Status details_write_policies(hid_t group, const LakeRecord *record, StringList planners,
                              Error *error);
Status details_read_policies(hid_t group, LakeRecord *record, StringList planners, Error *error);

Status details_write_samples(hid_t group, const LakeRecord *record, Error *error);
Status details_read_samples(hid_t group, LakeRecord *record, Error *error);

Status details_write_worlds(hid_t group, const LakeRecord *record, StringList planners,
                            Error *error);
Status details_read_worlds(hid_t group, LakeRecord *record, StringList planners, Error *error);
