/* A quick test that rules out most rim cells as the first end of a pinch candidate. */
#pragma once

#include "base/clock.h"
#include "roadmap/flood.h"

/* Keeps, of the rim cells in `sources`, all that may have a candidate: a later rim cell within
 * reach, to which the way along the rim is a detour from the `crossing`. They are in order, and
 * stay so. Where the test would not pay, or once asked to stop, it keeps the rest. False without
 * memory. */
bool candidate_screen(const Flood *flood, const FloodRules *crossing, Stop stop, CellList *sources);
