/* Best-first search of the graph of states, which raises lower bounds until they are exact. */
#pragma once

#include "graph/state_map.h"
#include "search/budget.h"
#include "search/tours.h"

enum { NO_CHOICE = -1 };

typedef struct {
    Action action;
    double outcome_m[2]; /* lower bounds after each outcome */
    int child[2];        /* their vertices; STATE_ABSENT until the choice is tried */
} Choice;

typedef struct {
    State state;
    double lower_m;  /* exact once solved */
    Choice *choices; /* NULL until expanded */
    int16_t choice_count;
    int16_t best; /* optimal once solved; until then the one of least bound */
    bool solved;
} Vertex;

/* Vertex 0 is the first state. */
typedef struct {
    Places places;
    TourCache *tours;
    ARRAY(Vertex) vertices;
    StateMap vertex_of;
    Arena choices;
    Budget budget; /* its bytes are those left beside the tours */
    long expansions;
    bool halted;
} Search;

/* Free it even after a failure. */
Status search_init(Search *search, const Problem *problem, Budget budget, Error *error);
void search_free(Search *search);

/* Goes on until vertex 0 is solved or the budget is spent, then lets go of the tours' memory. */
void search_run(Search *search);
