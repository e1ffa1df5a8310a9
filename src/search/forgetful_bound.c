/* A boat that forgets in its own favour (forgetful_tours.h) can copy any policy, at no more cost.
 * An edge into a target that is still to visit, or out of one just reached, has never been crossed,
 * so the copy meets the same chances there; and everywhere else it is only better off. Its least
 * cost is thus a bound, and unlike hindsight's it pays for each failure and for the way round it.
 * The start counts as a stop too, since the boat must reach it again.
 *
 * The forgetful boat gives nothing up. So it gets a long safe edge from the start to each target,
 * by which the copy can fetch those that the policy gave up, and what that costs on average is
 * taken off. Where that would be much, the worlds are first split on the passages that cut targets
 * off.
 *
 * All this needs independent edges. So the boat is told the states of the causes, where they are
 * few; an edge of any other cause counts at its least chance of being blocked, and at its greatest
 * for the targets that are lost. */
#include "search/bound.h"

#include <assert.h>

#include "base/pages.h"
#include "search/forgetful_tours.h"

/* A value is a sum of rounded terms, fewer than 512 operations deep; this takes off the error. */
static const double float_margin = 1 - 512 * 0x1p-24;

/* In lengths of the way to the farthest target: long enough that no good policy wants that edge. */
static const double fetching_length = 3;

/* Worlds are split while they lose more targets than this on average, into at most so many groups.
 */
static const double tolerable_loss = 2e-4;
enum { MOST_SPLITS = 24, MOST_SCENARIOS = 80 };

typedef struct {
    const Places *places;
    SimdLevel simd;
    ForgetfulMap map;
    double p_blocked[MOST_FORGETFUL_PLACES]
                    [MOST_FORGETFUL_PLACES]; /* of all ways between two places */
    float *table;
    /* For the current question. */
    const BoundQuestion *question;
    Estimate *estimate;
    int splits_left;
    /* For the current scenario, by passage: the mean, least and greatest chance of being blocked.
     */
    double p_mean[MOST_PASSAGES], p_range[MOST_PASSAGES][2];
} Forgetful;

static void release(void *own) {
    free(((Forgetful *)own)->table);
    free(own);
}

static Status create(const Places *places, size_t bytes, void **own, Error *error) {
    *own = NULL;
    int stops = places->home + 1;
    if (places->count > MOST_FORGETFUL_PLACES || stops > MOST_FORGETFUL_STOPS ||
        forgetful_table_bytes(places->count, stops) > bytes)
        return PCCTP_OK;
    Forgetful *bound = NEW(Forgetful, 1);
    if (!bound)
        return FAIL_NO_MEMORY(error);
    bound->places = places;
    bound->simd = simd_level();
    bound->table = pages_allocate(forgetful_table_bytes(places->count, stops));
    if (!bound->table) {
        release(bound);
        return FAIL_NO_MEMORY(error);
    }
    *own = bound;
    return PCCTP_OK;
}

static float least(float a, float b) {
    return a < b ? a : b;
}

static int columns_for(const Places *places) {
    return (places->count + FORGETFUL_LANES - 1) / FORGETFUL_LANES * FORGETFUL_LANES;
}

static void lay_out_passages(Forgetful *bound, PassageSet open, PassageSet closed) {
    const Places *places = bound->places;
    ForgetfulMap *map = &bound->map;
    int count = map->count = places->count;
    map->home = places->home;
    double p_least[MOST_FORGETFUL_PLACES][MOST_FORGETFUL_PLACES];
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < columns_for(places); b++) {
            bool linked = b < count && a != b && isfinite(places->link_m[a * count + b]);
            map->sure_m[a][b] = linked ? (float)places->link_m[a * count + b] : FORGETFUL_NEVER;
            map->length_m[a][b] = map->retried_m[a][b] = FORGETFUL_NEVER;
            map->p_open[a][b] = 1;
            bound->p_blocked[a][b] = p_least[a][b] = 1;
        }
    }
    for (PassageSet left = places->all & ~closed; left;) {
        int index = passages_pop(&left);
        const Passage *passage = &places->passages[index];
        for (int end = 0; end < 2; end++) {
            int a = passage->ends[end], b = passage->ends[!end];
            if (passages_have(open, index)) {
                map->sure_m[a][b] = least(map->sure_m[a][b], (float)passage->length_m);
                continue;
            }
            bound->p_blocked[a][b] *= bound->p_range[index][1];
            p_least[a][b] *= bound->p_range[index][0];
            map->length_m[a][b] = least(map->length_m[a][b], (float)passage->length_m);
            map->p_open[a][b] = 1 - (float)(int)(p_least[a][b] * 0x1p24) * 0x1p-24F;
            map->retried_m[a][b] = map->length_m[a][b] / map->p_open[a][b];
        }
    }
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count; b++)
            bound->p_blocked[a][b] *= map->sure_m[a][b] == FORGETFUL_NEVER;
    problem_spend(places->problem,
                  1000 + 4 * count * columns_for(places) + 10 * places->passage_count);
}

typedef struct {
    double lost; /* targets that are cut off, on average, at most */
    int weakest; /* the place whose joining adds most to that */
    uint64_t joined_before;
} CutRisk;

/* At most the chance that no path of one or two steps joins a place to the `joined` ones. The paths
 * share no passage, so they fail independently. */
static double p_not_joined(const Forgetful *bound, uint64_t joined, const double *p_no_step,
                           int place) {
    double p_none = p_no_step[place];
    for (int via = 0; via < bound->places->count; via++)
        if (!(joined >> via & 1) && via != place)
            p_none *= 1 - (1 - p_no_step[via]) * (1 - bound->p_blocked[via][place]);
    return p_none;
}

/* Joins the places to the start one by one, surest first. A target is reached unless some place up
 * to it fails to join. */
static CutRisk cut_risk(const Forgetful *bound, uint32_t targets) {
    const Places *places = bound->places;
    double p_no_step[MOST_FORGETFUL_PLACES], worst = -1;
    for (int place = 0; place < places->count; place++)
        p_no_step[place] = 1;
    CutRisk risk = {0};
    uint64_t joined = 0;
    for (int newest = places->home; targets;) {
        joined |= (uint64_t)1 << newest;
        int surest = NO_PLACE;
        for (int place = 0; place < places->count; place++) {
            p_no_step[place] *= bound->p_blocked[newest][place];
            if (!(joined >> place & 1) &&
                (surest == NO_PLACE || p_no_step[place] < p_no_step[surest]))
                surest = place;
        }
        assert(surest != NO_PLACE); /* some target has yet to join */
        double p_none = p_no_step[surest] < 1e-7 ? p_no_step[surest]
                                                 : p_not_joined(bound, joined, p_no_step, surest);
        double lost = p_none * set_size(targets);
        if (lost > worst)
            risk = (CutRisk){risk.lost, surest, joined};
        worst = fmax(worst, lost);
        risk.lost += lost;
        targets &= ~(surest < places->home ? bit(surest) : 0);
        newest = surest;
        problem_spend(places->problem, 3 * places->count);
    }
    return risk;
}

/* The likeliest passage from the joined places to the weakest, or NO_ATTEMPT. */
static int weakest_link(const Forgetful *bound, CutRisk risk, PassageSet ambiguous) {
    const Places *places = bound->places;
    int best = NO_ATTEMPT;
    for (PassageSet left = ambiguous & places->at[risk.weakest]; left;) {
        int index = passages_pop(&left);
        const Passage *passage = &places->passages[index];
        if ((risk.joined_before >> passage_far_end(passage, risk.weakest) & 1) &&
            (best == NO_ATTEMPT || bound->p_mean[index] < bound->p_mean[best]) &&
            bound->p_range[index][0] == bound->p_range[index][1])
            best = index;
    }
    return best;
}

/* Returns the length of the edges for fetching. */
static float lay_out_stops(Forgetful *bound, uint32_t targets, int boat) {
    ForgetfulMap *map = &bound->map;
    int count = map->count, columns = columns_for(bound->places);
    for (int a = 0; a < count; a++)
        for (int b = 0; b < columns; b++)
            map->free_m[a][b] = least(map->sure_m[a][b], map->length_m[a][b]);
    for (int via = 0; via < count; via++) {
        for (int a = 0; a < count; a++) {
            float first_m = map->free_m[a][via];
#pragma omp simd
            for (int b = 0; b < columns; b++)
                map->free_m[a][b] = least(map->free_m[a][b], first_m + map->free_m[via][b]);
        }
    }
    for (int a = 0; a < count; a++)
        map->free_m[a][a] = FORGETFUL_NEVER;
    float fetch_m = 0;
    for (map->stop_count = 0; targets; map->stop_count++) {
        map->stops[map->stop_count] = set_pop(&targets);
        fetch_m = fmaxf(fetch_m, (float)fetching_length *
                                     map->free_m[map->home][map->stops[map->stop_count]]);
    }
    for (int i = 0; i < map->stop_count; i++) {
        float *sure_m = &map->sure_m[map->home][map->stops[i]];
        *sure_m = map->sure_m[map->stops[i]][map->home] = least(*sure_m, fetch_m);
    }
    if (boat != map->home)
        map->stops[map->stop_count++] = map->home;
    return fetch_m;
}

static void add_group(Forgetful *bound, PassageSet open, PassageSet closed, double chance,
                      uint32_t targets, double lost) {
    const Places *places = bound->places;
    const BoundQuestion *question = bound->question;
    const ForgetfulMap *map = &bound->map;
    int boat = places->place_of[question->state.node];
    double fetching_m = 2 * lost * lay_out_stops(bound, targets, boat) / float_margin;
    forgetful_table_fill(bound->simd, map, bound->table);
    problem_spend(places->problem,
                  (((Work)places->count * columns_for(places) / 2) << map->stop_count) +
                      places->count * places->count * columns_for(places) / 8 +
                      25 * question->action_count);
    uint32_t all = bit(map->stop_count) - 1, stop_bit[MOST_FORGETFUL_PLACES] = {0};
    for (int i = 0; i < map->stop_count; i++)
        stop_bit[map->stops[i]] = bit(i);
    bound->estimate->state_m +=
        chance * fmax(0, forgetful_cost_m(map, bound->table, all, boat, NO_PLACE) * float_margin -
                             fetching_m);
    for (int i = 0; i < question->action_count; i++) {
        Action action = question->actions[i];
        double *outcome_m = bound->estimate->outcome_m[i];
        uint32_t subset = all & ~stop_bit[action.place];
        double there_m =
            forgetful_cost_m(map, bound->table, subset, action.place, NO_PLACE) * float_margin;
        if (action.attempt == NO_ATTEMPT) {
            outcome_m[0] += chance * fmax(0, there_m - fetching_m);
            continue;
        }
        Chances chances = chances_of(passages_have(open | closed, action.attempt)
                                         ? passages_have(closed, action.attempt)
                                         : bound->p_mean[action.attempt]);
        int far = passage_far_end(&places->passages[action.attempt], action.place);
        double across_m =
            forgetful_cost_m(map, bound->table, subset & ~stop_bit[far], far, action.place) *
            float_margin;
        /* All the worlds that lose targets may lie among those that block this passage. */
        outcome_m[0] +=
            chance * chances.open * fmax(0, across_m - fetching_m) / action_chance(action, 0);
        outcome_m[1] +=
            chance * fmax(0, chances.blocked * there_m - fetching_m) / action_chance(action, 1);
    }
}

static void split_worlds(Forgetful *bound, PassageSet open, PassageSet closed, double chance) {
    const Places *places = bound->places;
    uint32_t targets = bound->question->state.remaining & places_reachable(places, closed);
    lay_out_passages(bound, open, closed);
    CutRisk risk = cut_risk(bound, targets);
    bool split = chance * risk.lost > tolerable_loss && bound->splits_left > 0 &&
                 !stop_requested(bound->question->hurry);
    int index = split ? weakest_link(bound, risk, ~(open | closed)) : NO_ATTEMPT;
    if (index == NO_ATTEMPT) {
        add_group(bound, open, closed, chance, targets, risk.lost);
        return;
    }
    bound->splits_left--;
    Chances chances = chances_of(bound->p_mean[index]);
    split_worlds(bound, open | passage_bit(index), closed, chance * chances.open);
    split_worlds(bound, open, closed | passage_bit(index), chance * chances.blocked);
}

static void add_scenario(Forgetful *bound, const Evidence *evidence, double chance) {
    const Places *places = bound->places;
    const Causes *causes = &places->problem->causes;
    PassageSet open = evidence->open, closed = evidence->blocked;
    for (PassageSet left = places->all & ~(open | closed); left;) {
        int index = passages_pop(&left);
        double *range = bound->p_range[index];
        range[0] = range[1] = bound->p_mean[index] =
            places_chances(places, evidence, index).blocked;
        if (places->passages[index].dependence)
            world_p_blocked_range(causes, belief_or_prior(causes, &evidence->belief)->possible,
                                  places->passages[index].dependence, range);
        open |= range[1] == 0 ? passage_bit(index) : 0;
        closed |= range[0] == 1 ? passage_bit(index) : 0;
        problem_spend(places->problem, 2 * causes->state_count);
    }
    split_worlds(bound, open, closed, chance);
}

/* Goes through the states of each cause from `cause` on, as far as there is `room` for them. */
static void add_scenarios(Forgetful *bound, const Evidence *evidence, int cause, int room,
                          double chance) {
    const Causes *causes = &bound->places->problem->causes;
    if (cause == causes->count) {
        add_scenario(bound, evidence, chance);
        return;
    }
    const Belief *belief = belief_or_prior(causes, &evidence->belief);
    int count = belief_count_possible(causes, belief, cause);
    if (count > room) {
        add_scenarios(bound, evidence, cause + 1, room, chance);
        return;
    }
    for (int state = causes->first_state[cause]; state < causes->first_state[cause + 1]; state++) {
        if (!bits_has(belief->possible, state))
            continue;
        Evidence told;
        told.open = evidence->open;
        told.blocked = evidence->blocked;
        belief_reveal(causes, belief, cause, state, &told.belief);
        add_scenarios(bound, &told, cause + 1, room / count, chance * belief->weights[state]);
    }
}

static void estimate_state(void *own, const BoundQuestion *question, Estimate *estimate) {
    Forgetful *bound = own;
    bound->question = question;
    bound->estimate = estimate;
    bound->splits_left = MOST_SPLITS;
    estimate->state_m = 0;
    for (int i = 0; i < question->action_count; i++)
        estimate->outcome_m[i][0] = estimate->outcome_m[i][1] = 0;
    Evidence evidence;
    places_weigh(bound->places, question->state.open, question->state.blocked, &evidence);
    add_scenarios(bound, &evidence, 0, MOST_SCENARIOS, 1);
}

const BoundKind forgetful_bound = {create, estimate_state, release, .share_of_memory = 0.1,
                                   .cheap = true};
