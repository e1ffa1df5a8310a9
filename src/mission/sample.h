#pragma once

#include "mission/plan.h"

/* Completes the figures of a plan whose policy falls back, from seeded worlds: the fallback's use
 * of each edge, the shortest and longest of those missions, and the chance of each site. Call it
 * once, after plan_create or plan_refresh. It leaves any other plan as it is. */
Status plan_sample(Plan *plan, Error *error);
