/* Finds, among a sweep's other variants, the masks that one variant would otherwise make. */
#pragma once

#include "pipeline/run/compute/job.h"

/* On rank 0: fills in Task.stored_mask wherever it can. A folder that cannot be read only means
 * that its masks are made again, so nothing but a lack of memory fails. */
Status mask_search(const Job *job, Survey *survey, Error *error);
