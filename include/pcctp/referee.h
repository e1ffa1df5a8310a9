/* Measuring planners: the referee, one mission stepped by the caller, and serving a planner to a
 * run. The conventions are those of pcctp.h. Your planner sees what a plug-in of ABI 2 does, and
 * never the world. Later releases only add fields at the end of pcctp_outcome and pcctp_progress.
 * examples/referee_planner.c is a whole program. */
#ifndef PCCTP_REFEREE_H
#define PCCTP_REFEREE_H

#ifndef PCCTP_PLUGIN_ABI
#define PCCTP_PLUGIN_ABI 2
#elif PCCTP_PLUGIN_ABI != 2
#error "pcctp/referee.h needs plug-in ABI 2: include it before pcctp/plugin.h"
#endif

#include <pcctp/pcctp.h>
#include <pcctp/plugin.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pcctp_referee pcctp_referee;
typedef struct pcctp_mission pcctp_mission;

typedef struct pcctp_planner {
    /* With callbacks, any name, which may end in "@independent" or "@forecast". Without, an entry
     * of `--planners`: "tsp", "aostar:none", "mine.so", "fast=julia mine.jl". A plug-in runs inside
     * your process. A program is started once, and dies with the thread that started it. */
    const char *name;
    /* NULL, or a `decide` whose answer depends on nothing but its arguments. Missions that have
     * gone alike so far share one call, so other state, or chance, gives the cost of no mission
     * that you would drive. Keep a generator's seed in `memory`. */
    const pcctp_plugin *callbacks;
    void *user; /* what `problem->user` starts as */
} pcctp_planner;

/* One planner on one graph. A standard error is 0 where the number is exact. */
typedef struct pcctp_outcome {
    const char *name;
    const char *failure; /* NULL; or how it broke the rules, and then its costs are NaN */
    double expected_cost_m, standard_error_m;
    double expected_regret_m, regret_standard_error_m; /* over the privileged planner's cost */
    double lower_bound_m;  /* the best that this evaluation proved of any policy; or 0 */
    double missed_targets; /* reachable ones, on average; 0 unless it planned on a forecast */
    double seconds;
    bool sampled;         /* its cost is an estimate from sampled worlds */
    bool optimal;         /* it proved its own policy the best */
    bool heuristic_tours; /* the privileged tours are not proven shortest: regret may read low */
} pcctp_outcome;

/* The solver's settings and stop callback are copied, and NULL gives the defaults. All planners
 * meet the same worlds, which follow from the graph and the seed; a run's default seed is 1.
 * The callbacks must outlive the referee. */
PCCTP_API pcctp_status pcctp_referee_create(const pcctp_solver *solver,
                                            const pcctp_planner *planners, int planner_count,
                                            uint64_t seed, pcctp_referee **referee,
                                            pcctp_error *error);
PCCTP_API void pcctp_referee_free(pcctp_referee *referee);

/* Drives each planner through every world of the graph, or a sample where they are too many.
 * A planner that breaks the rules fails in its outcome, and not in this call. */
PCCTP_API pcctp_status pcctp_referee_evaluate(pcctp_referee *referee, const pcctp_graph *graph,
                                              pcctp_error *error);

/* Of the latest evaluation, until the next; NULL if that failed, or there is no such planner. */
PCCTP_API const pcctp_outcome *pcctp_referee_outcome(const pcctp_referee *referee, int planner);

/* The standard error of the difference between two planners' costs, in which luck that both had
 * cancels. NaN unless both have costs. */
PCCTP_API double pcctp_referee_paired_error_m(const pcctp_referee *referee, int first, int second);

/* How a mission stands. It belongs to the mission, and each step and reset rewrites it. */
typedef struct pcctp_progress {
    /* The arguments for a planner's `decide`. */
    const pcctp_problem *problem;
    const pcctp_state *state;
    void *memory;

    double driven_m;
    bool blocked;  /* the last step was a failed attempt */
    bool finished; /* home, with every target visited or given up */
    bool looping;  /* so many steps brought nothing new that the referee allows no more */
} pcctp_progress;

/* Stands at the start, in world 0 of seed 1. The graph must outlive the mission. */
PCCTP_API pcctp_status pcctp_mission_create(const pcctp_graph *graph, pcctp_mission **mission,
                                            pcctp_error *error);
PCCTP_API void pcctp_mission_free(pcctp_mission *mission);

/* Starts again, in the world that the referee samples under that seed and number, from 0. */
PCCTP_API pcctp_status pcctp_mission_reset(pcctp_mission *mission, uint64_t seed, int world,
                                           pcctp_error *error);
PCCTP_API const pcctp_progress *pcctp_mission_progress(const pcctp_mission *mission);

/* Drives or attempts an edge. An illegal move is PCCTP_PLANNER_FAILED, and changes nothing. */
PCCTP_API pcctp_status pcctp_mission_step(pcctp_mission *mission, int edge, pcctp_error *error);

/* Makes this program a planner for `pcctp run` and `evaluate`: answers the protocol on the standard
 * streams until the input ends. From here on, what is printed goes to standard error. */
PCCTP_API pcctp_status pcctp_serve(const pcctp_plugin *callbacks, void *user, pcctp_error *error);

#ifdef __cplusplus
}
#endif

#endif
