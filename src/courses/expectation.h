/* The expected distance of an agent: exact where its courses are few enough to follow, and else
 * exact over the likely ones and sampled over the rest. */
#pragma once

#include "courses/agent.h"
#include "courses/effort.h"

/* With up to this many stochastic edges every expectation is exact, and has a cost for each world.
 */
enum { MOST_EDGES_FOR_WORLD_COSTS = 12 };

/* What one sampled world adds to an estimate's error. */
typedef struct {
    int world;
    double deviation_m;
} Deviation;

/* All zeros is safe to free. */
typedef struct {
    double mean_m;
    double standard_error_m; /* 0 if it is exact */
    bool sampled;
    ARRAY(Deviation) samples; /* by rising world */
} Expectation;

/* `world_costs_m` is NULL, or has room for the
 * 2^k costs of a graph that has them; impossible worlds are left as they are. Free the expectation
 * even after a failure. */
Status expect(const Problem *problem, Agent agent, Effort effort, double *world_costs_m,
              Expectation *expectation, Error *error);
void expectation_free(Expectation *expectation);

/* The standard error of the difference between two expectations of one series of worlds. Luck that
 * both had in the same world cancels. */
double expectation_paired_error_m(const Expectation *a, const Expectation *b);
