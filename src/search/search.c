/* Each vertex keeps a lower bound, which only ever rises. To raise it, the search works on the
 * choice of least bound until that passes the runner-up, much as recursive best-first search does;
 * a vertex is solved when its least choice is exact. Nothing is pruned but by these bounds. */
#include "search/search.h"

#include <assert.h>

#include "search/bound.h"

/* How far past the runner-up a choice is pushed, so that close rivals do not keep swapping. */
static const double overshoot = 5e-4;

/* An exact choice wins over a bound that is below it only by rounding. */
static const double tie = 1e-12;

static int vertex_for(Search *search, State state) {
    int index = state_map_find(&search->vertex_of, state);
    if (index != STATE_ABSENT)
        return index;
    index = search->vertices.count;
    Vertex vertex = {.state = state, .solved = state_is_final(search->places.problem, state)};
    if (ARRAY_PUSH(&search->vertices, vertex) && state_map_put(&search->vertex_of, state, index))
        return index;
    search->halted = true;
    return STATE_ABSENT;
}

Status search_init(Search *search, const Problem *problem, Budget budget, Error *error) {
    size_t tour_bytes = budget.bytes / 8 * 5;
    *search = (Search){.budget = budget};
    search->budget.bytes -= tour_bytes;
    TRY(places_init(&search->places, problem, error));
    if (vertex_for(search, problem_first_state(problem)) == STATE_ABSENT)
        return FAIL_NO_MEMORY(error);
    return tour_cache_create(&search->places, tour_bytes, &search->tours, error);
}

void search_free(Search *search) {
    tour_cache_free(search->tours);
    places_free(&search->places);
    free(search->vertices.items);
    state_map_free(&search->vertex_of);
    arena_free(&search->choices);
    *search = (Search){0};
}

static bool time_is_up(void *budget) {
    return budget_time_is_up(budget);
}

static void expand(Search *search, Vertex *vertex) {
    Action actions[MOST_ACTIONS];
    int count = places_actions(&search->places, vertex->state, actions);
    Estimate estimate;
    bound_estimate(&search->places, search->tours, (Stop){time_is_up, &search->budget},
                   vertex->state, actions, count, &estimate);
    vertex->lower_m = fmax(vertex->lower_m, estimate.state_m);
    vertex->choices = ARENA_NEW(&search->choices, Choice, count);
    vertex->choice_count = (int16_t)(vertex->choices ? count : 0);
    for (int i = 0; i < vertex->choice_count; i++)
        vertex->choices[i] = (Choice){actions[i],
                                      {estimate.outcome_m[i][0], estimate.outcome_m[i][1]},
                                      {STATE_ABSENT, STATE_ABSENT}};
    search->expansions++;
    size_t used_bytes = search->choices.reserved_bytes + state_map_bytes(&search->vertex_of) +
                        2 * sizeof(Vertex) * search->vertices.capacity;
    search->halted = !vertex->choices || budget_is_spent(&search->budget, used_bytes);
}

static double choice_bound_m(const Choice *choice) {
    return choice->action.cost_m + action_chance(choice->action, 0) * choice->outcome_m[0] +
           action_chance(choice->action, 1) * choice->outcome_m[1];
}

/* Shares bounds between a choice and its children. Returns the unsolved outcomes, as bits. */
static int exchange_bounds(Search *search, Choice *choice) {
    int unsolved = 0;
    for (int outcome = 0; outcome < action_outcomes(choice->action); outcome++) {
        Vertex *child = &search->vertices.items[choice->child[outcome]];
        if (!child->solved) {
            child->lower_m = fmax(child->lower_m, choice->outcome_m[outcome]);
            unsolved |= 1 << outcome;
        }
        choice->outcome_m[outcome] = child->lower_m;
    }
    return unsolved;
}

static void raise_vertex(Search *search, int index, double goal_m);

/* Asks each unsolved outcome for a share of the missing length, the likelier for more. */
static void raise_outcomes(Search *search, const Choice *choice, int unsolved, double missing_m) {
    double chance[2];
    for (int outcome = 0; outcome < 2; outcome++) {
        bool wanted = unsolved >> outcome & 1;
        chance[outcome] = wanted ? action_chance(choice->action, outcome) : 0;
        /* A first expansion alone often gains enough. */
        if (wanted && !search->vertices.items[choice->child[outcome]].choices) {
            raise_vertex(search, choice->child[outcome], 0);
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
        raise_vertex(search, choice->child[outcome], nextafter(goal_m, INFINITY));
    }
}

/* Works until the choice's bound reaches the goal or is exact; returns whether it is exact. */
static bool raise_choice(Search *search, State state, Choice *choice, double goal_m) {
    for (int outcome = 0; outcome < action_outcomes(choice->action); outcome++) {
        int *child = &choice->child[outcome];
        if (*child == STATE_ABSENT)
            *child =
                vertex_for(search, places_outcome(&search->places, state, choice->action, outcome));
        if (*child == STATE_ABSENT)
            return false;
    }
    for (;;) {
        int unsolved = exchange_bounds(search, choice);
        double missing_m = goal_m - choice_bound_m(choice);
        if (!unsolved || missing_m <= 0 || search->halted)
            return !unsolved;
        raise_outcomes(search, choice, unsolved, missing_m);
    }
}

/* Sets vertex->best to the choice of least bound; returns the second least bound. */
static double rank_choices(Vertex *vertex) {
    double best_m = INFINITY, second_m = INFINITY;
    for (int i = 0; i < vertex->choice_count; i++) {
        double bound_m = choice_bound_m(&vertex->choices[i]);
        if (bound_m < best_m) {
            second_m = best_m;
            best_m = bound_m;
            vertex->best = (int16_t)i;
        } else if (bound_m < second_m) {
            second_m = bound_m;
        }
    }
    return second_m;
}

/* Works until the vertex's bound reaches the goal, or it is solved. */
static void raise_vertex(Search *search, int index, double goal_m) {
    Vertex *vertex = &search->vertices.items[index];
    if (!vertex->solved && !vertex->choices && !search->halted)
        expand(search, vertex);
    if (vertex->solved || !vertex->choices)
        return;
    int exact = NO_CHOICE; /* the best choice known to be exact */
    for (double exact_m = INFINITY;;) {
        vertex = &search->vertices.items[index];
        double second_m = rank_choices(vertex);
        int best = vertex->best;
        Choice *choice = &vertex->choices[best];
        double best_m = choice_bound_m(choice);
        if (exact_m * (1 - tie) <= best_m) {
            assert(exact != NO_CHOICE);
            assert(vertex->lower_m <= exact_m * (1 + 1e-9)); /* or some bound is not one */
            vertex->best = (int16_t)exact;
            vertex->lower_m = exact_m;
            vertex->solved = true;
            return;
        }
        vertex->lower_m = fmax(vertex->lower_m, best_m);
        if (vertex->lower_m >= goal_m || search->halted)
            return;
        double aim_m = nextafter(fmax(second_m, vertex->lower_m) * (1 + overshoot), INFINITY);
        if (raise_choice(search, vertex->state, choice, fmin(aim_m, fmin(goal_m, exact_m))) &&
            choice_bound_m(choice) < exact_m) {
            exact = best;
            exact_m = choice_bound_m(choice);
        }
    }
}

void search_run(Search *search) {
    raise_vertex(search, 0, INFINITY);
    tour_cache_free(search->tours);
    search->tours = NULL;
}
