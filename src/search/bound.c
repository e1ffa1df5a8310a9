/* No policy beats, in any world, a boat that is told the world. So the best tour of each world,
 * averaged over the worlds still possible, is a lower bound. Two facts tighten it.
 *
 * Tolls. A policy chooses to attempt an edge without knowing its state, so for each attempt that
 * succeeds it pays, on average, p / (1 - p) failed ones. Its expected cost is therefore unchanged
 * if failures are free and the first crossing pays length * p / (1 - p) more. Any walk can be cut
 * down to one that crosses no edge more than twice, so charging half of that on every crossing
 * charges no more.
 *
 * Proof. A target may be given up only when it is known to be cut off. The boat must thus go to
 * each blocked edge that leads out of its waters towards a lost target, and find it blocked. */
#include "search/bound.h"

/* A value is a sum of rounded terms, fewer than 128 additions deep; this takes off the error. */
static const double float_margin = 1 - 128 * 0x1p-24;

/* Rarer groups of worlds get a rough bound: it costs less to search than to survey them all. */
static const double least_chance_to_split = 1e-3;

/* Tolls change with each edge found open, which makes large tables too seldom shared. */
enum { MOST_TARGETS_FOR_TOLLS = 15 };

/* Stops for proof double the table's size, so a tour gets few more than the targets it lost. */
enum { SPARE_STOPS = 2, MOST_TARGETS_FOR_SPARE_STOPS = 9 };

typedef struct {
    const Places *places;
    TourCache *tours;
    Stop hurry;
    State state;
    EdgeSet tolled, attempted;
    /* Sums over worlds, weighted by chance: from each place; and from each end of an attempted
     * passage, over the worlds in which it is open (0) or blocked (1). */
    double from_m[MOST_PLACES];
    double from_end_m[MOST_STOCHASTIC_EDGES][2][2];
} Survey;

/* The near ends of the edges that must be seen blocked before the `lost` targets are given up. */
static StopSet stops_for_proof(const Survey *survey, EdgeSet closed, BasinSet reached,
                               TargetSet lost) {
    const Places *places = survey->places;
    const Problem *problem = places->problem;
    int room = set_size(lost);
    room += set_size(survey->state.remaining) <= MOST_TARGETS_FOR_SPARE_STOPS ? SPARE_STOPS : 0;
    EdgeSet within_reach = 0;
    for (EdgeSet left = problem->crossings; left;) {
        int index = set_pop(&left);
        within_reach |= problem->stochastic[index].basins & reached ? bit(index) : 0;
    }
    /* Edges out of reach stay ambiguous for ever, so they count as open. */
    BasinSet towards_lost = 0;
    while (lost)
        towards_lost |= problem->target_basin[set_pop(&lost)];
    towards_lost = problem_flood(problem, towards_lost, within_reach | survey->state.blocked);

    StopSet stops = 0;
    for (EdgeSet left = within_reach & closed & ~survey->state.blocked; left;) {
        int index = set_pop(&left);
        const int *ends = places->passages[index].ends;
        int near = ends[!(problem->basin_of[places->node_of[ends[0]]] & reached)];
        if ((problem->stochastic[index].basins & towards_lost) && near != places->home &&
            near < 64 && set_size(stops) < room)
            stops |= (StopSet)1 << near;
    }
    return stops;
}

static StopSet stops_in_world(const Survey *survey, EdgeSet closed) {
    const Problem *problem = survey->places->problem;
    TargetSet remaining = survey->state.remaining;
    if (!(closed & ~survey->state.blocked & problem->crossings))
        return remaining;
    BasinSet reached = problem_flood(problem, 1, closed);
    TargetSet lost = remaining & ~problem_targets_in(problem, reached);
    return (remaining & ~lost) | (lost ? stops_for_proof(survey, closed, reached, lost) : 0);
}

static void add_worlds(Survey *survey, EdgeSet open, EdgeSet closed, double chance,
                       const Tour *tour) {
    const Places *places = survey->places;
    for (int place = 0; place < places->count; place++)
        survey->from_m[place] += chance * tour->from_m[place];
    for (EdgeSet left = survey->attempted; left;) {
        int index = set_pop(&left);
        const Passage *passage = &places->passages[index];
        Chances chances =
            world_chances(places->problem, (State){.open = open, .blocked = closed}, index);
        for (int end = 0; end < 2; end++) {
            double from_m = chance * tour->from_m[passage->ends[end]];
            survey->from_end_m[index][end][0] += chances.open > 0 ? chances.open * from_m : 0;
            survey->from_end_m[index][end][1] += chances.blocked > 0 ? chances.blocked * from_m : 0;
        }
    }
}

/* Covers the worlds that agree with `open` and `closed`. In those that leave the optimistic tour's
 * own passages open, its stops are all still due and no walk is shorter, from any place. The rest
 * are split by the first of its passages that they block. */
static void survey_worlds(Survey *survey, EdgeSet open, EdgeSet closed, double chance) {
    const Places *places = survey->places;
    /* Fewer stops only weaken the bound; those surely within reach need no splitting at all. */
    bool split = !stop_requested(survey->hurry) && chance >= least_chance_to_split;
    StopSet stops = split ? stops_in_world(survey, closed)
                          : survey->state.remaining & problem_reachable(places->problem, ~open);
    while (set_size(stops) > tour_cache_most_stops(survey->tours))
        stops &= stops - 1;
    Tour tour;
    tour_cache_find(survey->tours, closed, survey->tolled, stops,
                    places->place_of[survey->state.node], &tour);
    for (EdgeSet needed = split ? tour.passages & ~open : 0; needed;) {
        int index = set_pop(&needed);
        Chances chances =
            world_chances(places->problem, (State){.open = open, .blocked = closed}, index);
        survey_worlds(survey, open, closed | bit(index), chance * chances.blocked);
        chance *= chances.open;
        open |= bit(index);
    }
    add_worlds(survey, open, closed, chance, &tour);
}

static void read_outcomes(const Survey *survey, Action action, double outcome_m[2]) {
    if (action.attempt == NO_ATTEMPT) {
        outcome_m[0] = survey->from_m[action.place] * float_margin;
        outcome_m[1] = 0;
        return;
    }
    const Passage *passage = &survey->places->passages[action.attempt];
    int near = passage->ends[1] == action.place;
    double open_m = survey->from_end_m[action.attempt][!near][0] / action_chance(action, 0);
    double blocked_m = survey->from_end_m[action.attempt][near][1] / action_chance(action, 1);
    /* Once open the passage has no toll, and the tours may have paid that twice. */
    outcome_m[0] =
        fmax(0, open_m * float_margin -
                    (survey->tolled ? 2 * passage_toll_m(survey->places, action.attempt) : 0));
    outcome_m[1] = fmax(0, blocked_m * float_margin);
}

void bound_estimate(const Places *places, TourCache *tours, Stop hurry, State state,
                    const Action *actions, int action_count, Estimate *estimate) {
    Survey survey = {.places = places, .tours = tours, .hurry = hurry, .state = state};
    survey.tolled = set_size(state.remaining) <= MOST_TARGETS_FOR_TOLLS
                        ? places->useful & ~(state.open | state.blocked)
                        : 0;
    for (int i = 0; i < action_count; i++)
        survey.attempted |= actions[i].attempt == NO_ATTEMPT ? 0 : bit(actions[i].attempt);
    survey_worlds(&survey, state.open, state.blocked, 1);
    estimate->state_m = survey.from_m[places->place_of[state.node]] * float_margin;
    for (int i = 0; i < action_count; i++)
        read_outcomes(&survey, actions[i], estimate->outcome_m[i]);
}
