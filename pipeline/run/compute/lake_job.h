/* The job of `pcctp run`: from lake outlines, through masks and graphs, to the planners' costs. */
#pragma once

#include "pipeline/run/compute/job.h"

/* With `masks_only` it fills the cache of masks, and records only how that went. */
JobKind lake_job(const bool *masks_only);
