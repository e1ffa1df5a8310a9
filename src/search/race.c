#include "search/race.h"

/* Up to here the hindsight bound proves most graphs, if it is given the time. */
enum { MOST_PASSAGES_TO_PERSIST = 32 };

static const double share_of_a_turn = 0.05, share_of_memory_for_the_second = 0.14;
static const double longest_turn = 1e8; /* in steps of work */

/* Where the first search persists, the leader gets what is left after one share of the budget. On
 * other graphs the race ends at the other, as the referee will have more to do. */
static const double persisting_ends = 0.92, wide_race_ends = 0.88;

static void note(Race *race, Search *search) {
    race->lower_m = search_is_solved(search) ? search_lower_m(search)
                                             : fmax(race->lower_m, search_lower_m(search));
    if (!race->leader || search_is_solved(search) ||
        search_lower_m(search) > search_lower_m(race->leader))
        race->leader = search;
}

/* False once the race is over. A turn is counted in work, to be the same on a machine of any speed.
 */
static bool take_turn(Race *race, Search *search, Budget budget, Work turn) {
    search_by_likelihood(search, budget, turn);
    note(race, search);
    return !search_is_solved(search) && !budget_is_over(&budget);
}

static Status run(Race *race, Budget budget, Error *error) {
    Work turn = (Work)fmin(share_of_a_turn * (double)budget_worth(&budget), longest_turn);
    Search *first = &race->searches[0], *second = &race->searches[1];
    TRY(search_init(first, &race->places, &hindsight_bound, budget.bytes, error));
    search_to_prove(first, budget, turn / 2);
    if (!take_turn(race, first, budget, turn / 2))
        return PCCTP_OK;
    size_t spare_bytes = (size_t)(share_of_memory_for_the_second * (double)budget.bytes);
    TRY(search_init(second, &race->places, &forgetful_bound, spare_bytes, error));
    if (!take_turn(race, second, budget, turn))
        return PCCTP_OK;
    if (race->places.passage_count <= MOST_PASSAGES_TO_PERSIST) {
        take_turn(race, first, budget_until(budget, persisting_ends), ENDLESS_TURN);
        if (!search_is_solved(first))
            take_turn(race, race->leader, budget, ENDLESS_TURN);
        return PCCTP_OK;
    }
    Search *loser = race->leader == first ? second : first;
    race->expansions += loser->expansions;
    search_free(loser);
    if (race->leader == second)
        search_allow_memory(second, budget.bytes / 4 * 3);
    take_turn(race, race->leader, budget_until(budget, wide_race_ends), ENDLESS_TURN);
    return PCCTP_OK;
}

Status race_run(Race *race, const Problem *problem, Budget budget, Error *error) {
    *race = (Race){0};
    Status status = places_init(&race->places, problem, error);
    if (status == PCCTP_OK)
        status = run(race, budget, error);
    for (int i = 0; i < RACE_SEARCHES; i++) {
        race->expansions += race->searches[i].expansions;
        search_end(&race->searches[i]);
    }
    return status == PCCTP_OVER_LIMIT || status == PCCTP_NO_MEMORY ? PCCTP_OK : status;
}

void race_free(Race *race) {
    for (int i = 0; i < RACE_SEARCHES; i++)
        search_free(&race->searches[i]);
    places_free(&race->places);
    race->leader = NULL;
}
