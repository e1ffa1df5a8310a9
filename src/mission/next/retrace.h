#pragma once

#include "mission/plan.h"

/* Follows the policy, with every edge open that was not seen blocked, until the boat is at `node`
 * with just these sites visited and all the sightings known. If that happens the plan's navigator
 * is left there, and `assumed_open` has the attempts on the way that were not among them. */
bool plan_retrace(const Plan *plan, int node, const Sightings *sightings, EdgeSet *assumed_open);
