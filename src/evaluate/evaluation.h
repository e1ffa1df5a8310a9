/* Several planners on one graph, each driven by the referee through every world or a sample. */
#pragma once

#include "courses/expectation.h"
#include "evaluate/options.h"
#include "graph/policy.h"
#include "planners/entry.h"
#include "planners/plugin.h"

typedef struct {
    const SolverOptions *solver;
    const PlannerOptions *planners;
    const RefereeOptions *referee;
    uint64_t seed; /* of the sampled worlds */
    /* NULL, or one for each planner while they are opened. Those without an entry go by name. */
    const Plugin *callbacks;
} LineupOptions;

/* Planners by name, opened once and used for many graphs. */
typedef struct Lineup Lineup;

/* What the options point to must outlive the lineup. An unknown name fails, naming the nearest. */
Status lineup_open(StringList names, LineupOptions options, Lineup **lineup, Error *error);
int lineup_count(const Lineup *lineup);
const char *lineup_name(const Lineup *lineup, int index);
const PlannerEntry *lineup_entry(const Lineup *lineup, int index);
/* The plug-ins and scripts that a planner is made of. */
StringList lineup_files(const Lineup *lineup, int index);
void lineup_close(Lineup *lineup);

typedef struct {
    char *failure;         /* NULL, or how the planner failed, with the world and the moves */
    Expectation cost;      /* the referee's; its mean is NaN after a failure */
    double regret_error_m; /* the standard error of its regret, from pairs; 0 if that is exact */
    /* It planned on another model than the true one. Its policy then proves nothing, and it may
     * miss targets that it could reach: this many on average, with this standard error. */
    bool other_model;
    double missed_targets, missed_error;
    double *world_costs_m; /* 2^k of them, numbered as in graph.h; or NULL */
    bool heuristic_tours; /* it is a built-in planner that follows tours, and they were not exact */
    double seconds;       /* the planner's own, preparation included */
    long decisions;       /* how often it was asked for a move */
    long expansions;      /* states that a searching planner expanded, or 0 */
    Policy *policy;       /* from planners that make one; or NULL */
} Outcome;

typedef struct {
    Expectation privileged;
    bool
        heuristic_tours; /* the privileged tours are not proven shortest, so regrets may read low */
    double *privileged_world_costs_m; /* as Outcome.world_costs_m */
    Outcome *outcomes;                /* in the lineup's order */
    int outcome_count;
} Evaluation;

/* A planner's failure is an Outcome; the call fails only where nothing can be said of the graph
 * (PCCTP_OVER_LIMIT, PCCTP_NO_MEMORY, PCCTP_STOPPED, PCCTP_BUG). Free the result either way. */
Status evaluate_graph(Lineup *lineup, const Graph *graph, Stop stop, Evaluation *evaluation,
                      Error *error);
void evaluation_free(Evaluation *evaluation);

/* An exact regret is never below zero, which rounding alone could otherwise give. An estimate may
 * be, and so may a regret against heuristic tours, or one that missed targets have lowered. */
double evaluation_regret_m(const Evaluation *evaluation, int index);

/* The most that any policy is proven to cost at least: by a planner's search, or by the privileged
 * planner where that is exact. 0 if nothing is proven. */
double evaluation_lower_bound_m(const Evaluation *evaluation);
