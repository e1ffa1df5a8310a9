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
 * each blocked edge that leads out of its waters towards a lost target, and find it blocked.
 *
 * Both hold only of edges without a cause: the boat may know more of the others than their chances
 * say, and may learn of them from afar. */
#include "search/bound.h"

#include <string.h>

#include "search/tour_cache.h"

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
    SearchState state;
    PassageSet tolled, attempted;
    /* Sums over worlds, weighted by chance: from each place; and from each end of an attempted
     * passage, over the worlds in which it is open (0) or blocked (1). */
    double from_m[MOST_PLACES];
    double from_end_m[MOST_PASSAGES][2][2];
} WorldSums;

/* The near ends of the edges that must be seen blocked before the `lost` targets are given up. */
static StopSet stops_for_proof(const WorldSums *sums, PassageSet closed, BasinSet reached,
                               uint32_t lost) {
    const Places *places = sums->places;
    int room = set_size(lost);
    room += set_size(sums->state.remaining) <= MOST_TARGETS_FOR_SPARE_STOPS ? SPARE_STOPS : 0;
    PassageSet within_reach = 0;
    for (PassageSet left = places->crossings; left;) {
        int index = passages_pop(&left);
        within_reach |= places->passages[index].basins & reached ? passage_bit(index) : 0;
    }
    /* Edges out of reach and without a cause stay ambiguous for ever, so they count as open. */
    BasinSet towards_lost = 0;
    while (lost)
        towards_lost |= places->basin_of[set_pop(&lost)];
    towards_lost =
        places_flood(places, towards_lost, within_reach | places->dependent | sums->state.blocked);

    StopSet stops = 0;
    for (PassageSet left = within_reach & closed & ~(sums->state.blocked | places->dependent);
         left;) {
        int index = passages_pop(&left);
        const int *ends = places->passages[index].ends;
        int near = ends[!(places->basin_of[ends[0]] & reached)];
        if ((places->passages[index].basins & towards_lost) && near != places->home && near < 64 &&
            set_size(stops) < room)
            stops |= (StopSet)1 << near;
    }
    return stops;
}

static StopSet stops_in_world(const WorldSums *sums, PassageSet closed) {
    const Places *places = sums->places;
    uint32_t remaining = sums->state.remaining;
    if (!(closed & ~sums->state.blocked & places->crossings))
        return remaining;
    BasinSet reached = places_flood(places, 1, closed);
    uint32_t lost = remaining & ~places_targets_in(places, reached);
    return (remaining & ~lost) | (lost ? stops_for_proof(sums, closed, reached, lost) : 0);
}

static void add_worlds(WorldSums *sums, const Evidence *evidence, double chance, const Tour *tour) {
    const Places *places = sums->places;
    problem_spend(places->problem, 150 + 2 * places->count +
                                       (8 + places->problem->causes.state_count / 2) *
                                           passages_count(sums->attempted));
    for (int place = 0; place < places->count; place++)
        sums->from_m[place] += chance * tour->from_m[place];
    for (PassageSet left = sums->attempted; left;) {
        int index = passages_pop(&left);
        const Passage *passage = &places->passages[index];
        Chances chances = places_chances(places, evidence, index);
        for (int end = 0; end < 2; end++) {
            double from_m = chance * tour->from_m[passage->ends[end]];
            sums->from_end_m[index][end][0] += chances.open > 0 ? chances.open * from_m : 0;
            sums->from_end_m[index][end][1] += chances.blocked > 0 ? chances.blocked * from_m : 0;
        }
    }
}

/* Covers the worlds that agree with the evidence, which it uses up. In those that leave the
 * optimistic tour's own passages open, its stops are all still due and no walk is shorter, from any
 * place. The rest are split by the first of its passages that they block. */
static void split_worlds(WorldSums *sums, Evidence *evidence, double chance) {
    PassageSet closed = evidence->blocked;
    const Places *places = sums->places;
    /* Fewer stops only weaken the bound; those surely within reach need no splitting at all. */
    bool split = !stop_requested(sums->hurry) && chance >= least_chance_to_split;
    StopSet stops = split ? stops_in_world(sums, closed)
                          : sums->state.remaining & places_reachable(places, ~evidence->open);
    while (set_size(stops) > tour_cache_most_stops(sums->tours))
        stops &= stops - 1;
    Tour tour;
    tour_cache_find(sums->tours, closed, sums->tolled, stops, places->place_of[sums->state.node],
                    &tour);
    for (PassageSet needed = split ? tour.passages & ~closed : 0; (needed &= ~evidence->open);) {
        int index = passages_pop(&needed);
        Chances chances = places_chances(places, evidence, index);
        Evidence without;
        places_suppose(places, evidence, index, true, &without);
        split_worlds(sums, &without, chance * chances.blocked);
        chance *= chances.open;
        places_suppose(places, evidence, index, false, evidence);
        /* Through a cause, an open passage can show that others are blocked. */
        if (evidence->blocked != closed) {
            split_worlds(sums, evidence, chance);
            return;
        }
    }
    add_worlds(sums, evidence, chance, &tour);
}

static void read_outcomes(const WorldSums *sums, Action action, double outcome_m[2]) {
    if (action.attempt == NO_ATTEMPT) {
        outcome_m[0] = sums->from_m[action.place] * float_margin;
        outcome_m[1] = 0;
        return;
    }
    const Passage *passage = &sums->places->passages[action.attempt];
    int near = passage->ends[1] == action.place;
    double open_m = sums->from_end_m[action.attempt][!near][0] / action_chance(action, 0);
    double blocked_m = sums->from_end_m[action.attempt][near][1] / action_chance(action, 1);
    /* Once open the passage has no toll, and the tours may have paid that twice. */
    outcome_m[0] =
        fmax(0, open_m * float_margin - (passages_have(sums->tolled, action.attempt)
                                             ? 2 * passage_toll_m(sums->places, action.attempt)
                                             : 0));
    outcome_m[1] = fmax(0, blocked_m * float_margin);
}

typedef struct {
    const Places *places;
    TourCache *tours;
} HindsightBound;

static void estimate_state(void *own, const BoundQuestion *question, Estimate *estimate) {
    const HindsightBound *hindsight = own;
    const Places *places = hindsight->places;
    SearchState state = question->state;
    WorldSums sums;
    sums.places = places;
    sums.tours = hindsight->tours;
    sums.hurry = question->hurry;
    sums.state = state;
    sums.tolled = set_size(state.remaining) <= MOST_TARGETS_FOR_TOLLS
                      ? places->all & ~(state.open | state.blocked | places->dependent)
                      : 0;
    sums.attempted = 0;
    memset(sums.from_m, 0, sizeof sums.from_m[0] * places->count);
    memset(sums.from_end_m, 0, sizeof sums.from_end_m[0] * places->passage_count);
    for (int i = 0; i < question->action_count; i++)
        if (question->actions[i].attempt != NO_ATTEMPT)
            sums.attempted |= passage_bit(question->actions[i].attempt);
    Evidence evidence;
    places_weigh(places, state.open, state.blocked, &evidence);
    split_worlds(&sums, &evidence, 1);
    estimate->state_m = sums.from_m[places->place_of[state.node]] * float_margin;
    for (int i = 0; i < question->action_count; i++)
        read_outcomes(&sums, question->actions[i], estimate->outcome_m[i]);
}

static void release(void *own) {
    tour_cache_free(((HindsightBound *)own)->tours);
    free(own);
}

static Status create(const Places *places, size_t bytes, void **own, Error *error) {
    HindsightBound *hindsight = *own = NEW(HindsightBound, 1);
    if (!hindsight)
        return FAIL_NO_MEMORY(error);
    hindsight->places = places;
    return tour_cache_create(places, bytes, &hindsight->tours, error);
}

const BoundKind hindsight_bound = {create, estimate_state, release, .share_of_memory = 0.625};
