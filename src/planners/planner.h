/* What the referee asks of a planner. A new one is a file here and a line in registry.c. */
#pragma once

#include "courses/follower.h"
#include "planners/entry.h"
#include "planners/plugin.h"

typedef struct Planner Planner;

/* Only `decide` is required. A planner that is at fault returns PCCTP_PLANNER_FAILED. */
typedef struct {
    const char *name;
    bool takes_argument, follows_tours;
    bool finds_own_tours; /* and so gets no `finder` or `routes` */
    Status (*open)(Planner *planner, const char *argument, Error *error); /* once */
    Status (*prepare)(Planner *planner, Error *error);                    /* for each graph */
    /* The next edge to drive or attempt from `state.node`; NO_EDGE gives up. */
    Status (*decide)(Planner *planner, const State *state, Memory *memory, int *edge, Error *error);
    void (*release)(Planner *planner); /* what `prepare` made, if anything */
    void (*close)(Planner *planner);
} PlannerKind;

struct Planner {
    const PlannerKind *kind;
    char *name;
    PlannerEntry entry;
    const SolverOptions *solver_options; /* the shared ones, or the entry's own */
    const PlannerOptions *options;       /* likewise */
    Plugin plugin;                       /* of a hosted planner */
    void *own;                           /* the kind's, from open to close */
    ARRAY(const char *) files;           /* the user's, on which its answers depend */
    Arena arena;

    /* For the current graph. */
    const Problem *problem;
    TourFinder *finder;   /* optimistic */
    RouteCache *routes;   /* the finder's */
    bool heuristic_tours; /* it follows tours that are not proven shortest */
    Stop stop;
    Policy *policy; /* made by `prepare`, if the kind makes one */
    Follower follower;
    bool accused;    /* the referee found it at fault; `prepare` still sees the last graph's */
    long expansions; /* of its search, if it has one */
};

/* `entry` is as in a list of planners: "tsp", "aostar:none", "mine=./mine.so", "pcctp@independent";
 * see entry.h. Close the planner even after a failure. */
Status planner_open(const char *entry, const SolverOptions *solver_options,
                    const PlannerOptions *options, Planner *planner, Error *error);
/* The same for callbacks in this process, whose entry is a name and perhaps a model's ending. */
Status planner_open_callbacks(const char *entry, Plugin callbacks,
                              const SolverOptions *solver_options, const PlannerOptions *options,
                              Planner *planner, Error *error);
/* Gives the planner caches of its own, so that its time owes nothing to another's work. Release it
 * before the problem is freed, even after a failure. */
Status planner_prepare(Planner *planner, const Problem *problem, Stop stop, Error *error);
void planner_release(Planner *planner);
void planner_close(Planner *planner);

/* The solver's limits, from now. */
static inline Budget planner_budget(const Planner *planner) {
    return budget_start(planner->solver_options, planner->problem, planner->stop);
}

Status planner_add_file(Planner *planner, const char *path, Error *error);

/* The `decide` of every kind whose `prepare` makes a policy. */
Status planner_follow_policy(Planner *planner, const State *state, Memory *memory, int *edge,
                             Error *error);
