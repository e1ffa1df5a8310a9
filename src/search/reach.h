/* How sure the boat can be of reaching its targets, before it knows anything. The edges must be
 * independent. */
#pragma once

#include "graph/problem.h"

/* The targets that some world lets it reach, the surest first. */
typedef struct {
    int count;
    int targets[MOST_TARGETS];
    double p_all[MOST_TARGETS]; /* at most the chance that this and all before it can be reached */
} Reach;

Status reach_of_targets(const Problem *problem, Reach *reach, Error *error);
