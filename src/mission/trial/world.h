/* The truth of one trial: rocks, wind and current. Only the simulator reads it. */
#pragma once

#include "mission/plan.h"
#include "mission/trial/options.h"
#include "mission/trial/shore.h"

typedef struct {
    Point centre;
    double radius_m;
} Rock;

typedef ARRAY(Rock) RockList;

typedef struct {
    const Shore *shore;
    const Graph *graph;
    RockList reefs;   /* the rocks across blocked pinch edges */
    double *headwind; /* for each edge, the share of its speed that a boat attempting it loses */
    bool *kept_clear; /* for each edge: the boat may drive it, and no reef is meant to stop it */
    Point current_m_s;
    uint64_t stray_seed;
    double strays_per_m2;
    RockList near; /* reefs and strays around `near_centre` */
    Point near_centre;
} World;

/* `route` is the plan's where these edges are blocked. Free the world whatever the result. */
Status world_create(const Plan *plan, const Shore *shore, const TrialOptions *options,
                    const EdgeSet *blocked, const PlannedRoute *route, uint64_t seed, World *world,
                    Error *error);
void world_free(World *world);

/* Makes `near` hold every rock within the camera's range of the boat. */
Status world_follow(World *world, Point boat, Error *error);

/* From a point near the boat to the nearest rock or shore, up to half a pixel. */
double world_clearance_m(const World *world, Point point);
