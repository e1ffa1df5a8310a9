/* The routes of a policy and of tsp in single worlds, to show why the policy saves. */
#pragma once

#include "pipeline/report/study.h"

typedef struct {
    ARRAY(Point) points; /* a failed attempt goes half way out, and back */
    ARRAY(int) blocked;  /* the edges that it found blocked */
    double length_m;
} DrivenRoute;

typedef struct {
    const char *choice; /* "The likeliest world" */
    double probability; /* NaN where the run kept no worlds */
    int blocked_count;
    DrivenRoute policy, tsp;
} WorldRoutes;

/* All zeros is empty. */
typedef struct {
    WorldRoutes worlds[2];
    int count;
} RouteComparison;

/* Compares pcctp with tsp in the likeliest world and in one where it saves much, unless those are
 * the same. It gives no world for a graph without positions, or unless both planned on the true
 * model and pcctp has a policy. Free the comparison whatever the result. */
Status routes_compare(const Study *study, const InstanceRecord *instance,
                      RouteComparison *comparison, Error *error);
void routes_free(RouteComparison *comparison);
