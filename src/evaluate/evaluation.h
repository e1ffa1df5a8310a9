/* Several planners on one graph, each driven through every world by the referee. */
#pragma once

#include "base/clock.h"
#include "graph/policy.h"
#include "planners/options.h"
#include "search/options.h"

/* Costs by world are kept for graphs of up to this many stochastic edges. */
enum { MOST_EDGES_FOR_WORLD_COSTS = 12 };

/* Planners by name, opened once and used for many graphs. */
typedef struct Lineup Lineup;

/* The options must outlive the lineup. An unknown name fails, naming the nearest. */
Status lineup_open(StringList names, const SolverOptions *solver, const PlannerOptions *planners,
                   Lineup **lineup, Error *error);
int lineup_count(const Lineup *lineup);
const char *lineup_name(const Lineup *lineup, int index);
/* The plug-ins and scripts that a planner is made of. */
StringList lineup_files(const Lineup *lineup, int index);
void lineup_close(Lineup *lineup);

typedef struct {
    char *failure;          /* NULL, or how the planner failed, with the world and the moves */
    double expected_cost_m; /* the referee's; NaN after a failure */
    double *world_costs_m;  /* 2^k of them, numbered as in graph.h; or NULL */
    double seconds;         /* the planner's own, preparation included */
    long decisions;         /* how often it was asked for a move */
    long expansions;        /* states that a searching planner expanded, or 0 */
    Policy *policy;         /* from planners that make one; or NULL */
} Outcome;

typedef struct {
    double privileged_m;
    double *privileged_world_costs_m; /* as Outcome.world_costs_m */
    Outcome *outcomes;                /* in the lineup's order */
    int outcome_count;
} Evaluation;

/* A planner's failure is an Outcome; the call fails only where nothing can be said of the graph
 * (PCCTP_OVER_LIMIT, PCCTP_NO_MEMORY, PCCTP_STOPPED, PCCTP_BUG). Free the result either way. */
Status evaluate_graph(Lineup *lineup, const Graph *graph, Stop stop, Evaluation *evaluation,
                      Error *error);
void evaluation_free(Evaluation *evaluation);

/* Never below zero, which rounding alone could otherwise give. */
double evaluation_regret_m(const Evaluation *evaluation, int index);
