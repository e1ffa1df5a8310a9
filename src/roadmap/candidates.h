/* Pairs of rim cells that doubtful water joins by a much shorter way than certain water does. */
#pragma once

#include "base/clock.h"
#include "roadmap/flood.h"

enum { MOST_CANDIDATES = 20000000 };

typedef struct {
    int from, to; /* cells; `from` is the lower */
    int cost;     /* of the way between them, as a flood counts it */
    float least_probability;
} Candidate;

typedef ARRAY(Candidate) CandidateList;

/* Both lists come in the order of `from`. A candidate with an end on a speck goes to `to_specks`.
 */
Status candidates_find(Flood *flood, Stop stop, CandidateList *candidates, CandidateList *to_specks,
                       Error *error);

/* Replaces `path` with the candidate's cells, from `to` back to `from`. False without memory. */
bool candidate_trace(Flood *flood, const Candidate *candidate, CellList *path);

/* In pixels: how far apart the two ends may be, in x and in y. */
static inline int candidate_reach(const Waters *waters) {
    return (int)(pixels_in(waters, waters->options.pinch_reach_m) + 1e-9);
}

static inline bool candidate_is_better(const Candidate *a, const Candidate *b) {
    return a->cost != b->cost ? a->cost < b->cost : a->least_probability > b->least_probability;
}
