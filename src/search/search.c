/* Each vertex keeps a lower bound, which only ever rises. To raise it, the search works on the
 * choice of least bound until that passes the runner-up, much as recursive best-first search does;
 * a vertex is solved when its least choice is exact. Nothing is pruned but by these bounds.
 *
 * A search has a depth, which each outcome multiplies by its chance. Below a depth of 1 a bound is
 * taken as it stands, and a vertex whose least choice needs no more work is only "settled". */
#include "search/search.h"

#include <assert.h>

/* How far past the runner-up a choice is pushed, so that close rivals do not keep swapping. */
static const double overshoot = 5e-4;

/* An exact choice wins over a bound that is below it only by rounding. */
static const double tie = 1e-12;

static const double first_depth = 8, deepening = 2.5;

/* Where actions are many, most are never tried; they are listed again if one might be. */
enum { FIRST_CHOICES_KEPT = 8 };

static int vertex_for(Search *search, SearchState state) {
    Key key = search_state_key(state);
    int index = key_map_find(&search->vertex_of, key);
    problem_spend(search->places->problem, 120);
    if (index != KEY_ABSENT)
        return index;
    index = search->vertices.count;
    Vertex vertex = {.state = state,
                     .best = NO_CHOICE,
                     .settled = places_is_final(search->places, state) ? INFINITY : 0};
    if (ARRAY_PUSH(&search->vertices, vertex) && key_map_put(&search->vertex_of, key, index))
        return index;
    search->halted = search->full = true;
    return KEY_ABSENT;
}

Status search_init(Search *search, const Places *places, const BoundKind *kind, size_t bytes,
                   Error *error) {
    size_t bound_bytes = (size_t)(kind->share_of_memory * (double)bytes);
    *search = (Search){places, kind, .most_bytes = bytes - bound_bytes, .depth = first_depth};
    if (vertex_for(search, places_first_state(places)) == KEY_ABSENT)
        return FAIL_NO_MEMORY(error);
    return kind->create(places, bound_bytes, &search->bound, error);
}

void search_allow_memory(Search *search, size_t bytes) {
    search->most_bytes = bytes;
    search->full = false;
}

void search_end(Search *search) {
    if (search->bound)
        search->kind->release(search->bound);
    search->bound = NULL;
}

void search_free(Search *search) {
    search_end(search);
    free(search->vertices.items);
    key_map_free(&search->vertex_of);
    arena_free(&search->choices);
    *search = (Search){0};
}

static bool is_over(void *budget) {
    return budget_is_over(budget);
}

static bool must_pause(const Search *search) {
    return *search->places->problem->work > search->turn_ends || budget_is_over(&search->budget);
}

static double choice_bound_m(const Choice *choice) {
    return choice->action.cost_m + action_chance(choice->action, 0) * choice->outcome_m[0] +
           action_chance(choice->action, 1) * choice->outcome_m[1];
}

/* Moves the choices of least bound to the front. Returns the least bound among the others. */
static float keep_best(Choice *choices, int count, int kept) {
    for (int front = 0; front < count && front <= kept; front++) {
        int least = front;
        double least_m = INFINITY;
        for (int i = front; i < count; i++) {
            double bound_m = choice_bound_m(&choices[i]);
            least = bound_m < least_m ? i : least;
            least_m = bound_m < least_m ? bound_m : least_m;
        }
        if (front == kept)
            return nextafterf((float)least_m, 0);
        Choice choice = choices[front];
        choices[front] = choices[least];
        choices[least] = choice;
    }
    return INFINITY;
}

static bool has_action(const Vertex *vertex, Action action) {
    for (int i = 0; vertex->choices && i < vertex->choice_count; i++)
        if (vertex->choices[i].action.place == action.place &&
            vertex->choices[i].action.attempt == action.attempt)
            return true;
    return false;
}

/* Gives a vertex its choices; or, if it has some, the rest. */
static void expand(Search *search, Vertex *vertex) {
    Action actions[MOST_ACTIONS];
    int action_count = places_actions(search->places, vertex->state, actions), count = 0;
    Estimate estimate;
    search->kind->estimate(
        search->bound,
        &(BoundQuestion){vertex->state, actions, action_count, {is_over, &search->budget}},
        &estimate);
    vertex->lower_m = fmax(vertex->lower_m, estimate.state_m);
    Choice choices[MOST_ACTIONS];
    for (; vertex->choices && count < vertex->choice_count; count++)
        choices[count] = vertex->choices[count];
    for (int i = 0; i < action_count; i++)
        if (!has_action(vertex, actions[i]))
            choices[count++] = (Choice){actions[i],
                                        {estimate.outcome_m[i][0], estimate.outcome_m[i][1]},
                                        {KEY_ABSENT, KEY_ABSENT}};
    bool all = vertex->choices || !search->kind->cheap || count <= 2 * FIRST_CHOICES_KEPT;
    float others_m = all ? INFINITY : keep_best(choices, count, FIRST_CHOICES_KEPT);
    count = all ? count : FIRST_CHOICES_KEPT;
    Choice *kept = arena_copy(&search->choices, choices, sizeof(Choice) * count);
    if (kept) {
        vertex->choices = kept;
        vertex->choice_count = (int16_t)count;
        vertex->others_m = others_m;
    }
    search->expansions++;
    problem_spend(search->places->problem, 300 + 30 * action_count);
    size_t used_bytes = search->choices.reserved_bytes + key_map_bytes(&search->vertex_of) +
                        2 * sizeof(Vertex) * search->vertices.capacity;
    search->full = !kept || used_bytes > search->most_bytes;
    search->halted = search->full || must_pause(search);
}

static bool is_solved(const Vertex *vertex) {
    return isinf(vertex->settled);
}

/* An infinite depth must stay so, even where a chance rounds to 0. */
static float depth_after(float depth, Action action, int outcome) {
    return isinf(depth) ? depth : depth * (float)action_chance(action, outcome);
}

static bool needs_work(const Vertex *vertex, float depth) {
    return depth >= 1 && vertex->settled < depth;
}

/* Shares bounds between a choice and its children. Returns the outcomes that need work, as bits. */
static int exchange_bounds(Search *search, Choice *choice, float depth) {
    int unsettled = 0;
    for (int outcome = 0; outcome < action_outcomes(choice->action); outcome++) {
        Vertex *child = &search->vertices.items[choice->child[outcome]];
        if (!is_solved(child))
            child->lower_m = fmax(child->lower_m, choice->outcome_m[outcome]);
        unsettled |= needs_work(child, depth_after(depth, choice->action, outcome)) << outcome;
        choice->outcome_m[outcome] = child->lower_m;
    }
    return unsettled;
}

static void raise_vertex(Search *search, int index, double goal_m, float depth);

/* Asks each unsettled outcome for a share of the missing length, the likelier for more. */
static void raise_outcomes(Search *search, const Choice *choice, int unsettled, double missing_m,
                           float depth) {
    double chance[2];
    for (int outcome = 0; outcome < 2; outcome++) {
        bool wanted = unsettled >> outcome & 1;
        chance[outcome] = wanted ? action_chance(choice->action, outcome) : 0;
        /* A first expansion alone often gains enough. */
        if (wanted && !search->vertices.items[choice->child[outcome]].choices) {
            raise_vertex(search, choice->child[outcome], 0,
                         depth_after(depth, choice->action, outcome));
            return;
        }
    }
    /* Outcome i is asked for missing * c_i / (c_0^2 + c_1^2), so that the gains, weighted by their
     * chances, add up to what is missing. Dividing by the total keeps tiny chances from vanishing.
     */
    double total = chance[0] + chance[1];
    assert(total > 0);
    double spread = chance[0] * (chance[0] / total) + chance[1] * (chance[1] / total);
    for (int outcome = 0; outcome < 2; outcome++) {
        if (chance[outcome] == 0)
            continue;
        double goal_m = choice->outcome_m[outcome] + missing_m / spread * (chance[outcome] / total);
        raise_vertex(search, choice->child[outcome], nextafter(goal_m, INFINITY),
                     depth_after(depth, choice->action, outcome));
    }
}

/* Works until the choice's bound reaches the goal or is settled; returns whether it is settled. */
static bool raise_choice(Search *search, int index, Choice *choice, double goal_m, float depth) {
    for (int outcome = 0; outcome < action_outcomes(choice->action); outcome++) {
        int *child = &choice->child[outcome];
        if (*child == KEY_ABSENT)
            *child = vertex_for(search,
                                places_outcome(search->places, search->vertices.items[index].state,
                                               choice->action, outcome));
        if (*child == KEY_ABSENT)
            return false;
    }
    for (;;) {
        int unsettled = exchange_bounds(search, choice, depth);
        double missing_m = goal_m - choice_bound_m(choice);
        if (!unsettled || missing_m <= 0 || search->halted)
            return !unsettled;
        raise_outcomes(search, choice, unsettled, missing_m, depth);
    }
}

typedef struct {
    int best; /* NO_CHOICE for one of those that were not kept */
    double best_m, second_m;
} Ranking;

static Ranking rank_choices(const Vertex *vertex) {
    Ranking ranking = {NO_CHOICE, vertex->others_m, INFINITY};
    for (int i = 0; i < vertex->choice_count; i++) {
        double bound_m = choice_bound_m(&vertex->choices[i]);
        if (bound_m < ranking.best_m)
            ranking = (Ranking){i, bound_m, ranking.best_m};
        else if (bound_m < ranking.second_m)
            ranking.second_m = bound_m;
    }
    return ranking;
}

static void settle(Search *search, Vertex *vertex, int best, double best_m, float depth) {
    assert(best != NO_CHOICE);
    Choice *choice = &vertex->choices[best];
    bool solved = !exchange_bounds(search, choice, INFINITY) && choice_bound_m(choice) == best_m;
    assert(!solved || vertex->lower_m <= best_m * (1 + 1e-9)); /* or some bound is not one */
    vertex->best = (int16_t)best;
    vertex->lower_m = solved ? best_m : fmax(vertex->lower_m, best_m * (1 - tie));
    vertex->settled = solved ? INFINITY : depth;
}

/* Works until the vertex's bound reaches the goal, or it is settled. */
static void raise_vertex(Search *search, int index, double goal_m, float depth) {
    Vertex *vertex = &search->vertices.items[index];
    if (!needs_work(vertex, depth))
        return;
    if (!vertex->choices && !search->halted)
        expand(search, vertex);
    if (!vertex->choices)
        return;
    int settled = NO_CHOICE; /* the best choice known to be so */
    for (double settled_m = INFINITY;;) {
        vertex = &search->vertices.items[index];
        Ranking ranking = rank_choices(vertex);
        problem_spend(search->places->problem, 25 + 2 * vertex->choice_count);
        if (settled_m * (1 - tie) <= ranking.best_m) {
            settle(search, vertex, settled, settled_m, depth);
            return;
        }
        vertex->lower_m = fmax(vertex->lower_m, ranking.best_m);
        if (vertex->lower_m >= goal_m || search->halted)
            return;
        if (ranking.best == NO_CHOICE) {
            expand(search, vertex);
            continue;
        }
        Choice *choice = &vertex->choices[ranking.best];
        double aim_m =
            nextafter(fmax(ranking.second_m, vertex->lower_m) * (1 + overshoot), INFINITY);
        if (raise_choice(search, index, choice, fmin(aim_m, fmin(goal_m, settled_m)), depth) &&
            choice_bound_m(choice) < settled_m) {
            settled = ranking.best;
            settled_m = choice_bound_m(choice);
        }
    }
}

static void resume(Search *search, Budget budget, Work turn) {
    search->budget = budget;
    search->turn_ends = *search->places->problem->work + turn;
    search->halted =
        search->full || !search->bound || (search->expansions > 0 && budget_is_over(&budget));
}

void search_to_prove(Search *search, Budget budget, Work turn) {
    resume(search, budget, turn);
    raise_vertex(search, 0, INFINITY, INFINITY);
}

void search_by_likelihood(Search *search, Budget budget, Work turn) {
    for (resume(search, budget, turn); !search->halted && !search_is_solved(search);) {
        raise_vertex(search, 0, INFINITY, search->depth < 1e30 ? (float)search->depth : INFINITY);
        search->depth *= search->halted ? 1 : deepening;
        search->halted |= must_pause(search);
    }
}

static Status next_edges(void *context, const State *wide, Bookmark *bookmark, EdgeList *edges,
                         Error *error) {
    (void)bookmark;
    const Search *search = context;
    SearchState state = places_narrow(search->places, wide);
    int index = key_map_find(&search->vertex_of, search_state_key(state));
    const Vertex *vertex = index == KEY_ABSENT ? NULL : &search->vertices.items[index];
    if (!vertex || vertex->best == NO_CHOICE ||
        places_route(search->places, state, vertex->choices[vertex->best].action, edges))
        return PCCTP_OK;
    return FAIL_NO_MEMORY(error);
}

Rule search_rule(Search *search) {
    return (Rule){next_edges, search};
}
