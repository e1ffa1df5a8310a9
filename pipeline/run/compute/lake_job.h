/* The job of `pcctp run`: from lake outlines, through masks and graphs, to the planners' costs. */
#pragma once

#include "pipeline/run/compute/job.h"
#include "water/masker.h"

typedef struct {
    Job job;
    bool masks_only; /* fill the cache of masks, and record only how that went */
    LakeReader *reader;
    Masker *masker;
} LakeJob;

LakeJob lake_job(Settings *settings, bool masks_only);
