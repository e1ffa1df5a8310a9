#include "search/ao_tree.h"

#include "base/pages.h"
#include "tours/held_karp.h"

static const double tie = 1e-12;

/* The shortest known walks from the boat through any subset of the targets that it can reach. */
typedef struct {
    AoTree *tree;
    SearchState state;
    int count;
    int targets[MOST_SEARCHED_TARGETS];
} Walks;

static int or_node_for(AoTree *tree, SearchState state) {
    int index = key_map_find(&tree->or_node_of, search_state_key(state));
    if (index != KEY_ABSENT)
        return index;
    OrNode node = {.state = state, .solved = places_is_final(tree->places, state)};
    if (!node.solved)
        node.cost_to_go_m = tree->heuristic.estimate_m(tree->heuristic.context, state);
    /* A bound from outside may be anything at all. */
    if (!(node.cost_to_go_m >= 0 && isfinite(node.cost_to_go_m)))
        node.cost_to_go_m = 0;
    index = tree->or_nodes.count;
    return ARRAY_PUSH(&tree->or_nodes, node) &&
                   key_map_put(&tree->or_node_of, search_state_key(state), index)
               ? index
               : KEY_ABSENT;
}

Status ao_tree_init(AoTree *tree, const Places *places, Heuristic heuristic, Budget budget,
                    Error *error) {
    *tree = (AoTree){.places = places, .heuristic = heuristic, .budget = budget};
    const Problem *problem = places->problem;
    TRY(route_cache_create(problem, ROUTES_KNOWN_OPEN, &tree->known, error));
    tree->walk_m = pages_allocate(sizeof(double) * held_karp_cells(problem->target_count));
    if (!tree->walk_m || or_node_for(tree, places_first_state(places)) == KEY_ABSENT)
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

void ao_tree_free(AoTree *tree) {
    free(tree->or_nodes.items);
    free(tree->and_nodes.items);
    key_map_free(&tree->or_node_of);
    route_cache_free(tree->known);
    free(tree->walk_m);
}

static double known_m(const Walks *walks, int from, int to) {
    return route_distance_m(walks->tree->known, &walks->tree->wide.known, from, to);
}

static int stop_node(const Walks *walks, int stop) {
    return stop < walks->count ? walks->tree->places->node_of[walks->targets[stop]]
                               : walks->state.node;
}

static void measure_walks(AoTree *tree, SearchState state, uint32_t targets, Walks *walks) {
    *walks = (Walks){.tree = tree, .state = state};
    places_widen(tree->places, state, &tree->wide);
    while (targets)
        walks->targets[walks->count++] = set_pop(&targets);
    DoubleDistances between;
    for (int from = 0; from < walks->count; from++)
        for (int to = 0; to <= walks->count; to++)
            between[from][to] = known_m(walks, stop_node(walks, from), stop_node(walks, to));
    problem_spend(tree->places->problem, held_karp_work(walks->count));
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
    SearchState state = walks->state;
    state.remaining &= ~arc.visiting;
    for (int outcome = 0; outcome < action_outcomes(action); outcome++) {
        arc.outcome[outcome] =
            or_node_for(tree, places_outcome(tree->places, state, action, outcome));
        if (arc.outcome[outcome] == KEY_ABSENT)
            return false;
    }
    problem_spend(tree->places->problem, 300);
    size_t used_bytes = key_map_bytes(&tree->or_node_of) +
                        2 * sizeof(OrNode) * tree->or_nodes.capacity +
                        2 * sizeof(AndNode) * tree->and_nodes.capacity;
    return !budget_is_spent(&tree->budget, used_bytes) && ARRAY_PUSH(&tree->and_nodes, arc);
}

/* A subset is left out if one more target can be visited for nothing. */
static bool add_attempts_from(const Walks *walks, int place, int attempt) {
    const Places *places = walks->tree->places;
    int node = places->node_of[place], last;
    if (isinf(known_m(walks, walks->state.node, node)))
        return true;
    Evidence evidence;
    places_weigh(places, walks->state.open, walks->state.blocked, &evidence);
    uint32_t all = bit(walks->count) - 1;
    for (uint32_t fewer = 0; fewer <= all; fewer++) {
        uint32_t subset = all - fewer;
        double walk_m = walk_to(walks, subset, node, &last);
        bool wasteful = false;
        for (uint32_t others = fewer; others && !wasteful;)
            wasteful =
                walk_to(walks, subset | bit(set_pop(&others)), node, &last) <= walk_m * (1 + tie);
        Action action = places_attempt(places, &evidence, walk_m, place, attempt);
        if (!wasteful && !add_arc(walks, subset, action))
            return false;
    }
    return true;
}

static bool expand(AoTree *tree, int index) {
    const Places *places = tree->places;
    SearchState state = tree->or_nodes.items[index].state;
    uint32_t sure = state.remaining & places_reachable(places, ~state.open);
    Walks walks;
    measure_walks(tree, state, sure, &walks);
    int first_arc = tree->and_nodes.count, last;
    if (sure == state.remaining) {
        uint32_t all = bit(walks.count) - 1;
        double walk_m = walk_to(&walks, all, places->node_of[places->home], &last);
        if (!add_arc(&walks, all, places_drive(walk_m, places->home)))
            return false;
    }
    for (PassageSet ambiguous = places->all & ~(state.open | state.blocked); ambiguous;) {
        int attempt = passages_pop(&ambiguous);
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

/* The first outcome of an arc that is not solved, or KEY_ABSENT. */
static int unsolved_outcome(const AoTree *tree, const AndNode *arc) {
    for (int outcome = 0; outcome < action_outcomes(arc->action); outcome++)
        if (!tree->or_nodes.items[arc->outcome[outcome]].solved)
            return arc->outcome[outcome];
    return KEY_ABSENT;
}

static void back_up(AoTree *tree, int index) {
    OrNode *node = &tree->or_nodes.items[index];
    double least_m = INFINITY;
    node->best_arc = node->first_arc;
    for (int i = node->first_arc; i < node->first_arc + node->arc_count; i++) {
        const AndNode *arc = &tree->and_nodes.items[i];
        bool solved = unsolved_outcome(tree, arc) == KEY_ABSENT;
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
    int next = KEY_ABSENT;
    if (node->arc_count > 0)
        next = unsolved_outcome(tree, &tree->and_nodes.items[node->best_arc]);
    else if (!expand(tree, index))
        return false;
    if (next != KEY_ABSENT && !grow(tree, next))
        return false;
    back_up(tree, index);
    return true;
}

void ao_tree_search(AoTree *tree) {
    while (!tree->or_nodes.items[0].solved && !budget_is_over(&tree->budget) && grow(tree, 0))
        continue;
}

static bool append_walk(const Walks *walks, uint32_t subset, int node, EdgeList *edges) {
    int last;
    walk_to(walks, subset, node, &last);
    int from = stop_node(walks, last);
    if (subset && !append_walk(walks, subset ^ bit(last), from, edges))
        return false;
    while (from != node) {
        int edge = route_next_edge(walks->tree->known, &walks->tree->wide.known, from, node);
        if (!ARRAY_PUSH(edges, edge))
            return false;
        from = edge_other_end(&walks->tree->places->problem->graph->edges.items[edge], from);
    }
    return true;
}

bool ao_tree_route(AoTree *tree, SearchState state, const AndNode *arc, EdgeList *edges) {
    Walks walks;
    measure_walks(tree, state, arc->visiting, &walks);
    Action action = arc->action;
    return append_walk(&walks, bit(walks.count) - 1, tree->places->node_of[action.place], edges) &&
           (action.attempt == NO_ATTEMPT ||
            ARRAY_PUSH(edges, places_edge_of(tree->places, action.attempt)));
}
