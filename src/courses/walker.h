/* Follows an agent down the tree of its courses. A mission forks at each attempt, so worlds that
 * the agent cannot tell apart are driven once. */
#pragma once

#include "base/clock.h"
#include "courses/agent.h"
#include "graph/world_model.h"

/* The likely courses, as a tree of attempts. Fork 0 is the first. */
enum { FORK_WEIGHED = -1, FORK_UNLIKELY = -2 };

typedef struct {
    int stochastic;
    int next[2]; /* if open and if blocked: a fork, or how the course ends */
} Fork;

typedef ARRAY(Fork) Forks;

/* How one course ended. */
typedef struct {
    double cost_m, bad_luck_m;
} Ending;

/* The weighed courses' share of each mean, and the chance of all the others. */
typedef struct {
    Ending weighed;
    double p_unlikely;
} Weighing;

typedef struct {
    Voyage *voyage;
} VoyageSlot;

/* Set the first five fields and zero the rest; free it with walker_free. */
typedef struct {
    const Problem *problem;
    Agent agent;
    const Voyage *first;
    Stop stop;
    Error *error;
    ARRAY(VoyageSlot) voyages; /* by depth */
    long legs;                 /* of the latest walk */
} Walker;

typedef struct {
    double least_chance; /* of a course that is followed; 0 follows all */
    long most_legs;
    Work most_work;
    Forks *forks;          /* to fill, or NULL */
    double *world_costs_m; /* to fill, or NULL */
} WalkLimits;

/* Past its limits this fails with PCCTP_OVER_LIMIT, and sets `*exceeded`. */
Status walker_weigh(Walker *walker, WalkLimits limits, Weighing *weighing, bool *exceeded);

/* Drives the given worlds of a series. endings[i] is for worlds[i]. */
Status walker_drive(Walker *walker, uint64_t series, const int *worlds, int count, Ending *endings);

/* The work of following every course, were the tree everywhere like the one course that these coin
 * tosses take (Knuth 1975). That is right on average, and mostly too low. It stops past `most`. */
Status walker_probe(Walker *walker, Random *coin, double most, double *work);

void walker_free(Walker *walker);
