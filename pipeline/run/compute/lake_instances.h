/* From a lake's mask to its instances: sites, graphs and the planners' costs. */
#pragma once

#include "pipeline/run/compute/job.h"
#include "wind/record.h"

/* Checks and completes the settings, and reads the wind record: NULL without wind.path. */
Status lake_instances_prepare(Settings *settings, WindRecord **wind, Error *error);

/* Does nothing to a record without a mask. Fails as Job.work may. */
Status lake_instances_make(const WindRecord *wind, InstanceRunner *runner, LakeRecord *record,
                           Error *error);
