#pragma once

#include "mission/plan.h"

/* Completes the figures of a plan whose policy falls back, from seeded worlds: the fallback's use
 * of each edge, the shortest and longest of those missions, and the chance of each site. Call it
 * once, after plan_create or plan_refresh. It leaves any other plan as it is. */
Status plan_sample(Plan *plan, Error *error);

/* How often a mission drives an edge that the plan takes as safe and that is blocked, on average
 * over seeded worlds of `full`. That graph has the plan's edges, with their true chances. */
Status plan_sample_surprises(const Plan *plan, const Graph *full, double *surprises, Error *error);
