/* Planning on a graph that may have more uncertain edges than a search can branch on. */
#pragma once

#include "courses/limits.h"
#include "mission/options.h"
#include "mission/plan.h"

/* What was simplified. All zeros means that the plan is optimal for the graph as it was given. */
typedef struct {
    int windy_taken_as_safe;
    double surprises; /* how often a mission drives one of those that is blocked, on average */
    bool surprises_sampled;
    int pinches_left_out;
    bool pinch_wanted; /* some branch might have tried one of those */
    bool cut_short;    /* the last search met its limit of time or memory */
} Shortlist;

/* Keeps the most consequential edges stochastic, and plans. The plan's graph has the same nodes and
 * edges as `full`, but the other edges have the probability 0 if windy and 1 if not. Free the plan
 * whatever the result. */
Status shortlist_plan(const Graph *full, const MissionOptions *options, const SolverOptions *solver,
                      Plan *plan, Shortlist *shortlist, Error *error);
