/* All that the files of a plan are made from. */
#pragma once

#include "mission/executor/options.h"
#include "mission/shortlist.h"
#include "sites/sites.h"

typedef struct {
    const Mask *mask;
    int scenes_damaged; /* of those that the mask was to be made from */
    const SiteList *sites;
    const Graph *full; /* as built from the mask, before the shortlist */
    const Plan *plan;
    Shortlist shortlist;
    const ExecutorOptions *boat;
    const MissionOptions *options;
    double certain_water;
} Mission;
