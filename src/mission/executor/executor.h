/* The inside of the executor, for its own files and for callers that hold a policy in memory. */
#pragma once

#include <stdint.h>

#include <pcctp/executor.h>

#include "graph/policy_check.h"
#include "mission/executor/course.h"
#include "mission/executor/options.h"

/* Everything that changes during a mission. The leg and the sites follow from the rest. */
typedef struct {
    int attempts[MOST_STOCHASTIC_EDGES]; /* the edges judged so far, in order */
    bool was_open[MOST_STOCHASTIC_EDGES];
    int attempt_count;
    int leg;
    pcctp_phase phase;
    int next;              /* the waypoint of the leg's course to steer for */
    double attempt_time_s; /* spent on the current attempt */
    uint64_t visited;      /* bit i is for graph->targets.items[i] */
} MissionProgress;

struct pcctp_executor {
    const Graph *graph;
    const Policy *policy;
    Graph *own_graph; /* these two are NULL if the caller keeps them */
    Policy *own_policy;
    ExecutorOptions options;
    MissionProgress progress;
    double time_s;                      /* of the last update; NaN before the first */
    Course course;                      /* of the current leg, with room for the longest */
    pcctp_position *forward, *backward; /* the same line in each direction */
};

/* The graph and the policy must pass policy_check, and outlive the executor. */
Status executor_create(const Graph *graph, const Policy *policy, const ExecutorOptions *options,
                       pcctp_executor **executor, Error *error);

/* The two steps of a mission, taken without asking where the boat is. */
void executor_pass_waypoint(pcctp_executor *executor);
void executor_give_up_attempt(pcctp_executor *executor);
