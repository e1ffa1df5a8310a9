/* The job of `pcctp run`: from lake outlines, through masks and graphs, to the planners' costs. */
#pragma once

#include "pipeline/run/compute/job.h"
#include "water/masker.h"
#include "wind/record.h"

typedef struct {
    Job job;
    bool masks_only; /* fill the cache of masks, and record only how that went */
    LakeReader *reader;
    Masker *masker;
    WindRecord *wind; /* read before the workers are forked; NULL without wind.path */
} LakeJob;

LakeJob lake_job(Settings *settings, bool masks_only);
