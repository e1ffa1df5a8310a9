/* What a tour finder's methods have in common. A new one is a file here and a line in
 * tour_finder.c.
 */
#pragma once

#include "tours/tour_finder.h"

/* A walk from a node through some targets to the start. Each of them can be reached. */
typedef struct {
    const Knowledge *known;
    int from;
    TargetSet targets;
} TourQuestion;

typedef struct {
    /* Takes all the memory that the method will need. NULL if there is none to be had. */
    void *(*create)(const Problem *problem, RouteCache *routes);
    void (*release)(void *own);
    /* Replaces `order`, which may serve as a first guess, and returns the walk's length. `kicks` is
     * how hard to try, for a method that can try harder. */
    double (*find)(void *own, TourQuestion question, int kicks, TargetOrder *order);
    /* Exact methods only, where they are quicker than `find`: the length, and the node to make for.
     */
    double (*length_m)(void *own, TourQuestion question);
    int (*goal)(void *own, TourQuestion question);
} TourMethod;

extern const TourMethod exact_tours, local_search_tours;
