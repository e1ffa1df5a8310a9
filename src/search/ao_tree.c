#include "search/ao_tree.h"

#include "base/pages.h"
#include "tours/held_karp.h"

static const double tie = 1e-12;

/* The shortest known walks from the boat through any subset of the targets that it can reach. */
typedef struct {
    AoTree *tree;
    State state;
    int count;
    int targets[MOST_TARGETS];
} Walks;

static int or_node_for(AoTree *tree, State state) {
    int index = state_map_find(&tree->or_node_of, state);
    if (index != STATE_ABSENT)
        return index;
    OrNode node = {.state = state, .solved = state_is_final(tree->places.problem, state)};
    if (!node.solved)
        node.cost_to_go_m = tree->heuristic.estimate_m(tree->heuristic.context, state);
    /* A bound from outside may be anything at all. */
    if (!(node.cost_to_go_m >= 0 && isfinite(node.cost_to_go_m)))
        node.cost_to_go_m = 0;
    index = tree->or_nodes.count;
    return ARRAY_PUSH(&tree->or_nodes, node) && state_map_put(&tree->or_node_of, state, index)
               ? index
               : STATE_ABSENT;
}

Status ao_tree_init(AoTree *tree, const Problem *problem, Heuristic heuristic, Budget budget,
                    Error *error) {
    *tree = (AoTree){.heuristic = heuristic, .budget = budget};
    TRY(places_init(&tree->places, problem, error));
    TRY(route_cache_create(problem, &tree->known, error));
    tree->walk_m = pages_allocate(sizeof(double) * held_karp_cells(problem->target_count));
    if (!tree->walk_m || or_node_for(tree, problem_first_state(problem)) == STATE_ABSENT)
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

void ao_tree_free(AoTree *tree) {
    places_free(&tree->places);
    free(tree->or_nodes.items);
    free(tree->and_nodes.items);
    state_map_free(&tree->or_node_of);
    route_cache_free(tree->known);
    free(tree->walk_m);
}

static double known_m(const Walks *walks, int from, int to) {
    return route_distance_m(walks->tree->known, ~walks->state.open, from, to);
}

static int stop_node(const Walks *walks, int stop) {
    return stop < walks->count ? walks->tree->places.node_of[walks->targets[stop]]
                               : walks->state.node;
}

static void measure_walks(AoTree *tree, State state, TargetSet targets, Walks *walks) {
    *walks = (Walks){.tree = tree, .state = state};
    while (targets)
        walks->targets[walks->count++] = set_pop(&targets);
    DoubleDistances between;
    for (int from = 0; from < walks->count; from++)
        for (int to = 0; to <= walks->count; to++)
            between[from][to] = known_m(walks, stop_node(walks, from), stop_node(walks, to));
    held_karp_double(simd_level(), walks->count, between, tree->walk_m);
}

/* The walk through `subset` that ends at `node`, and the last stop on it. */
static double walk_to(const Walks *walks, uint32_t subset, int node, int *last) {
    *last = subset ? set_first(subset) : walks->count;
    double best_m = subset ? INFINITY : known_m(walks, walks->state.node, node);
    for (uint32_t left = subset; left;) {
        int stop = set_pop(&left);
        double walk_m = known_m(walks, node, stop_node(walks, stop)) +
                        walks->tree->walk_m[held_karp_cell(walks->count, stop, subset ^ bit(stop))];
        *last = walk_m < best_m ? stop : *last;
        best_m = fmin(best_m, walk_m);
    }
    return best_m;
}

static bool add_arc(const Walks *walks, uint32_t subset, Action action) {
    AoTree *tree = walks->tree;
    AndNode arc = {.action = action};
    while (subset)
        arc.visiting |= bit(walks->targets[set_pop(&subset)]);
    State state = walks->state;
    state.remaining &= ~arc.visiting;
    for (int outcome = 0; outcome < action_outcomes(action); outcome++) {
        arc.outcome[outcome] =
            or_node_for(tree, places_outcome(&tree->places, state, action, outcome));
        if (arc.outcome[outcome] == STATE_ABSENT)
            return false;
    }
    size_t used_bytes = state_map_bytes(&tree->or_node_of) +
                        2 * sizeof(OrNode) * tree->or_nodes.capacity +
                        2 * sizeof(AndNode) * tree->and_nodes.capacity;
    return !budget_is_spent(&tree->budget, used_bytes) && ARRAY_PUSH(&tree->and_nodes, arc);
}

/* A subset is left out if one more target can be visited for nothing. */
static bool add_attempts_from(const Walks *walks, int place, int attempt) {
    const Places *places = &walks->tree->places;
    int node = places->node_of[place], last;
    if (isinf(known_m(walks, walks->state.node, node)))
        return true;
    uint32_t all = bit(walks->count) - 1;
    for (uint32_t fewer = 0; fewer <= all; fewer++) {
        uint32_t subset = all - fewer;
        double walk_m = walk_to(walks, subset, node, &last);
        bool wasteful = false;
        for (uint32_t others = fewer; others && !wasteful;)
            wasteful =
                walk_to(walks, subset | bit(set_pop(&others)), node, &last) <= walk_m * (1 + tie);
        Action action = places_attempt(places, walks->state, walk_m, place, attempt);
        if (!wasteful && !add_arc(walks, subset, action))
            return false;
    }
    return true;
}

static bool expand(AoTree *tree, int index) {
    const Places *places = &tree->places;
    State state = tree->or_nodes.items[index].state;
    TargetSet sure = state.remaining & problem_reachable(places->problem, ~state.open);
    Walks walks;
    measure_walks(tree, state, sure, &walks);
    int first_arc = tree->and_nodes.count, last;
    if (sure == state.remaining) {
        uint32_t all = bit(walks.count) - 1;
        double walk_m = walk_to(&walks, all, places->node_of[places->home], &last);
        if (!add_arc(&walks, all, places_drive(walk_m, places->home)))
            return false;
    }
    for (EdgeSet ambiguous = places->useful & ~(state.open | state.blocked); ambiguous;) {
        int attempt = set_pop(&ambiguous);
        for (int end = 0; end < 2; end++)
            if (!add_attempts_from(&walks, places->passages[attempt].ends[end], attempt))
                return false;
    }
    tree->or_nodes.items[index].first_arc = first_arc;
    tree->or_nodes.items[index].arc_count = tree->and_nodes.count - first_arc;
    tree->expansions++;
    return true;
}

double ao_tree_arc_cost_m(const AoTree *tree, const AndNode *arc) {
    double cost_m = arc->action.cost_m;
    for (int outcome = 0; outcome < action_outcomes(arc->action); outcome++)
        cost_m += action_chance(arc->action, outcome) *
                  tree->or_nodes.items[arc->outcome[outcome]].cost_to_go_m;
    return cost_m;
}

/* The first outcome of an arc that is not solved, or STATE_ABSENT. */
static int unsolved_outcome(const AoTree *tree, const AndNode *arc) {
    for (int outcome = 0; outcome < action_outcomes(arc->action); outcome++)
        if (!tree->or_nodes.items[arc->outcome[outcome]].solved)
            return arc->outcome[outcome];
    return STATE_ABSENT;
}

static void back_up(AoTree *tree, int index) {
    OrNode *node = &tree->or_nodes.items[index];
    double least_m = INFINITY;
    node->best_arc = node->first_arc;
    for (int i = node->first_arc; i < node->first_arc + node->arc_count; i++) {
        const AndNode *arc = &tree->and_nodes.items[i];
        bool solved = unsolved_outcome(tree, arc) == STATE_ABSENT;
        double rank_m = ao_tree_arc_cost_m(tree, arc) * (solved ? 1 - tie : 1);
        if (rank_m < least_m) {
            least_m = rank_m;
            node->best_arc = i;
            node->solved = solved;
        }
    }
    node->cost_to_go_m = ao_tree_arc_cost_m(tree, &tree->and_nodes.items[node->best_arc]);
}

/* Selects the most promising leaf, expands it, and backs its cost up the way it came. Another
 * parent of a shared node keeps its older, lower value until a selection passes through it. */
static bool grow(AoTree *tree, int index) {
    const OrNode *node = &tree->or_nodes.items[index];
    int next = STATE_ABSENT;
    if (node->arc_count > 0)
        next = unsolved_outcome(tree, &tree->and_nodes.items[node->best_arc]);
    else if (!expand(tree, index))
        return false;
    if (next != STATE_ABSENT && !grow(tree, next))
        return false;
    back_up(tree, index);
    return true;
}

void ao_tree_search(AoTree *tree) {
    while (!tree->or_nodes.items[0].solved && !budget_time_is_up(&tree->budget) && grow(tree, 0))
        continue;
}

static bool append_walk(const Walks *walks, uint32_t subset, int node, EdgeList *edges) {
    int last;
    walk_to(walks, subset, node, &last);
    int from = stop_node(walks, last);
    if (subset && !append_walk(walks, subset ^ bit(last), from, edges))
        return false;
    while (from != node) {
        int edge = route_next_edge(walks->tree->known, ~walks->state.open, from, node);
        if (!ARRAY_PUSH(edges, edge))
            return false;
        from = edge_other_end(&walks->tree->places.problem->graph->edges.items[edge], from);
    }
    return true;
}

bool ao_tree_route(AoTree *tree, State state, const AndNode *arc, EdgeList *edges) {
    Walks walks;
    measure_walks(tree, state, arc->visiting, &walks);
    Action action = arc->action;
    return append_walk(&walks, bit(walks.count) - 1, tree->places.node_of[action.place], edges) &&
           (action.attempt == NO_ATTEMPT ||
            ARRAY_PUSH(edges, tree->places.problem->stochastic[action.attempt].edge));
}
