/* The paper's AO tree. Subtrees that begin in the same state are stored once. */
#pragma once

#include "base/key_map.h"
#include "search/heuristic.h"
#include "search/places.h"

/* Visit some targets on the way to a place; then attempt a passage, or end the mission at home. */
typedef struct {
    Action action;
    uint32_t visiting;
    int outcome[2]; /* OR nodes */
} AndNode;

typedef struct {
    SearchState state;
    double cost_to_go_m; /* the paper's f */
    int first_arc, arc_count, best_arc;
    bool solved;
} OrNode;

/* OR node 0 is the root. */
typedef struct {
    const Places *places;
    ARRAY(OrNode) or_nodes;
    ARRAY(AndNode) and_nodes;
    KeyMap or_node_of;
    long expansions;

    Heuristic heuristic;
    Budget budget;
    RouteCache *known; /* for distances over safe and open edges */
    State wide;        /* the state in question, as that cache takes it */
    double *walk_m;    /* Held-Karp: from each target, through a subset, to the boat */
} AoTree;

/* Free it even after a failure. The places and the heuristic stay the caller's. */
Status ao_tree_init(AoTree *tree, const Places *places, Heuristic heuristic, Budget budget,
                    Error *error);
void ao_tree_free(AoTree *tree);

/* Algorithm 1. Ends when the root is solved, or the budget is spent. */
void ao_tree_search(AoTree *tree);

double ao_tree_arc_cost_m(const AoTree *tree, const AndNode *arc);

/* Appends the edges of an arc out of `state`, its attempt last. False if memory runs out. */
bool ao_tree_route(AoTree *tree, SearchState state, const AndNode *arc, EdgeList *edges);
