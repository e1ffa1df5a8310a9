/* What a boat does when it meets what its model calls impossible.
 *
 * If it finds an edge blocked that it took to be open, the model is void. The boat then keeps only
 * what it has seen, and finishes as `tsp` would on independent edges. So it always gets home. */
#pragma once

#include "tours/tour_finder.h"

/* All zeros is safe to free. It must not be moved. */
typedef struct {
    const Problem *model;
    Graph graph; /* the model's, without causes, and with every edge that may fail stochastic */
    Problem problem;
    TourFinder *tours;
    State seen; /* in that problem, so nothing in it is inferred */
    bool surprised;
} Recovery;

/* Takes all the memory that it will need, and stands at the start. `truth` has the same edges as
 * the model, and says which may fail. */
Status recovery_init(Recovery *recovery, const Problem *model, const Graph *truth,
                     size_t tour_bytes, Error *error);
void recovery_free(Recovery *recovery);
void recovery_restart(Recovery *recovery);

/* Takes in a move. `believed` is the model's state, which stands still from the surprise on. */
void recovery_move(Recovery *recovery, State *believed, int edge, bool blocked);

/* Once surprised. The itinerary starts as zeros at the surprise. */
static inline int recovery_next_edge(Recovery *recovery, Itinerary *itinerary) {
    return tour_next_edge(recovery->tours, &recovery->seen, itinerary);
}
