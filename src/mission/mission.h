/* All that the files of a plan are made from. */
#pragma once

#include "mission/executor/options.h"
#include "mission/shortlist.h"
#include "sites/sites.h"
#include "water/record.h"

typedef struct {
    const Plan *plan;
    const Mask *mask;
    const RoadmapOptions *model;
    const ExecutorOptions *boat;
    const MissionOptions *options;
    /* The rest is known only while the plan is being made. */
    const MaskRecord *record;
    const WindRecord *wind; /* or NULL */
    const SiteList *sites;
    const Graph *full; /* as built from the mask, before the shortlist */
    Shortlist shortlist;
} Mission;
