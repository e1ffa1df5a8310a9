/* The inside of the executor, for its own files and for callers that hold a policy in memory. */
#pragma once

#include <pcctp/executor.h>

#include "graph/policy_check.h"
#include "mission/executor/course.h"
#include "mission/executor/options.h"

typedef struct {
    int edge;
    bool open;
} Verdict;

typedef ARRAY(Verdict) VerdictList;

/* How far a mission has come. The leg and the sites follow from the rest. */
typedef struct {
    VerdictList verdicts; /* in order, with room for every stochastic edge */
    int leg;              /* or POLICY_FALLBACK */
    pcctp_phase phase;
    int course_from;       /* the waypoint of the leg at which the course begins */
    int next;              /* the waypoint of the course to steer for */
    double attempt_time_s; /* spent on the current attempt */
    TargetSet visited;
} MissionProgress;

struct pcctp_executor {
    const Graph *graph;
    const Policy *policy;
    Graph *own_graph; /* these two are NULL if the caller keeps them */
    Policy *own_policy;
    ExecutorOptions options;
    MissionProgress progress;
    Navigator *navigator;               /* ahead of the boat, where course_advance left it */
    double time_s;                      /* of the last update; NaN before the first */
    Course course;                      /* the current one, with room for the longest */
    pcctp_position *forward, *backward; /* the same line in each direction */
};

/* The graph and the policy must pass policy_check, and outlive the executor. */
Status executor_create(const Graph *graph, const Policy *policy, const ExecutorOptions *options,
                       pcctp_executor **executor, Error *error);

/* The two steps of a mission, taken without asking where the boat is. */
void executor_pass_waypoint(pcctp_executor *executor);
void executor_give_up_attempt(pcctp_executor *executor);
