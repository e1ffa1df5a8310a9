/* Best-first search of the graph of states, which raises lower bounds until they are exact. */
#pragma once

#include "search/bound.h"

enum { NO_CHOICE = -1 };

#define ENDLESS_TURN (INT64_MAX / 2)

typedef struct {
    Action action;
    double outcome_m[2]; /* lower bounds after each outcome */
    int child[2];        /* their vertices; KEY_ABSENT until the choice is tried */
} Choice;

typedef struct {
    SearchState state;
    double lower_m;  /* exact once solved */
    Choice *choices; /* NULL until expanded */
    float others_m;  /* the least bound of the choices that were not kept */
    float settled;   /* the greatest depth to which it has been searched; infinite once solved */
    int16_t choice_count;
    int16_t best; /* of that search, or NO_CHOICE; optimal once solved */
} Vertex;

/* Vertex 0 is the first state. All zeros is safe to free. */
typedef struct {
    const Places *places;
    const BoundKind *kind;
    void *bound;
    ARRAY(Vertex) vertices;
    KeyMap vertex_of;
    Arena choices;
    size_t most_bytes; /* besides the bound's */
    Budget budget;
    Work turn_ends; /* on the problem's count */
    double depth;   /* courses rarer than one in this many are left to their bounds */
    long expansions;
    bool halted, full;
} Search;

/* `search->bound` is NULL if the kind does not suit the problem. Free it even after a failure. */
Status search_init(Search *search, const Places *places, const BoundKind *kind, size_t bytes,
                   Error *error);
void search_free(Search *search);

/* Both go on from where the last left off, until vertex 0 is solved, the memory is full, the
 * budget is over or `turn` more work is done. The first goes straight for a proof. The second
 * searches ever less likely courses, so that whenever it is cut short its effort has gone where it
 * counts. */
void search_to_prove(Search *search, Budget budget, Work turn);
void search_by_likelihood(Search *search, Budget budget, Work turn);

/* Raises its limit, so that a search that was full can go on. */
void search_allow_memory(Search *search, size_t bytes);

/* Lets go of the bound's memory. The search cannot go on. */
void search_end(Search *search);

/* The search's best choices, in the states where it has made one. */
Rule search_rule(Search *search);

static inline double search_lower_m(const Search *search) {
    return search->vertices.count > 0 ? search->vertices.items[0].lower_m : 0;
}

static inline bool search_is_solved(const Search *search) {
    return search->vertices.count > 0 && isinf(search->vertices.items[0].settled);
}
