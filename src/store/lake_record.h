/* Everything that is known of one lake: the unit in which results are made, written and merged. */
#pragma once

#include "evaluate/evaluation.h"
#include "store/rows.h"
#include "water/mask.h"
#include "water/record.h"

typedef struct {
    InstanceRow row;       /* the writer fills in its row numbers, and what the next two say */
    Graph *graph;          /* or NULL */
    Evaluation evaluation; /* if it is kept: one outcome for each of the run's planners */
} InstanceRecord;

/* All zeros is empty. Strings may be NULL, for empty. */
typedef struct {
    LakeRow row; /* the writer fills in its row numbers */
    /* If row.has_mask: the file from which it is copied still compressed, or else the mask. */
    Mask mask;
    const struct Results *mask_source;
    MaskRecord scenes;
    ARRAY(InstanceRecord) instances; /* each at the place of its row.index */
    Arena strings;
} LakeRecord;

void lake_record_free(LakeRecord *record);
