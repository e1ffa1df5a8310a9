/* One simulated mission: a pilot steering a boat through a world, in a closed loop. */
#pragma once

#include "draw/map.h"
#include "mission/executor/executor.h"
#include "mission/trial/vehicle.h"
#include "mission/trial/world.h"

/* What the trials of one plan share. */
typedef struct {
    const Plan *plan;
    const Shore *shore;
    const ExecutorOptions *boat;
    const TrialOptions *options;
} TrialSetup;

typedef struct {
    int attempts, wrongly_open, wrongly_blocked;
    int sites_reachable, sites_reached; /* the latter counts only the former */
    bool came_home;
    double planned_m; /* the policy's cost in this world */
    double driven_m;
    double wasted_m; /* on attempts that were given up, and back */
    double duration_s;
    int collisions;
    double gps_error_m, filter_error_m; /* root mean squares, at the times of the fixes */
} TrialResult;

/* A moment of a trial, for the replay. */
typedef struct {
    double time_s;
    Pose pose;
    Point estimate;
    double speed_m_s, driven_m, time_left_s;
    pcctp_phase phase;
    int leg, edge, verdict_count, sites_reached, collisions;
    int first_obstacle, obstacle_count; /* its part of TrialLog.obstacles */
} TrialFrame;

/* All zeros is empty. */
typedef struct {
    ARRAY(TrialFrame) frames; /* evenly spaced, and further apart in a longer mission */
    ARRAY(Point) obstacles;
    ARRAY(MapMark) marks; /* reefs and collisions */
    VerdictList verdicts;
} TrialLog;

/* A boat that is stuck ends its trial, away from home. `log` may be NULL; free it either way. */
Status trial_run(const TrialSetup *setup, const EdgeSet *blocked, uint64_t seed,
                 TrialResult *result, TrialLog *log, Error *error);
void trial_log_free(TrialLog *log);

static inline bool trial_succeeded(const TrialResult *result) {
    return result->came_home && result->sites_reached == result->sites_reachable;
}
