#include "search/race.h"

/* Up to here the hindsight bound proves most graphs, if it is given the time. */
enum { MOST_PASSAGES_TO_PERSIST = 32 };

static const double share_of_a_turn = 0.04, share_of_memory_for_the_second = 0.14;

/* A turn is counted in work, so that it is the same on a machine of any speed. */
static Budget turn(Budget budget, double share) {
    Work work =
        *budget.work - budget.first_work + (Work)(share * (double)budget_worth(&budget)) + 1;
    budget.most_work = budget.most_work > 0 && budget.most_work < work ? budget.most_work : work;
    return budget;
}

static void note(Race *race, Search *search) {
    race->lower_m = search_is_solved(search) ? search_lower_m(search)
                                             : fmax(race->lower_m, search_lower_m(search));
    if (!race->leader || search_is_solved(search) ||
        search_lower_m(search) > search_lower_m(race->leader))
        race->leader = search;
}

static bool is_over(const Race *race, const Budget *budget) {
    return search_is_solved(race->leader) || budget_is_over(budget);
}

static Status run(Race *race, Budget budget, Error *error) {
    Search *first = &race->searches[0], *second = &race->searches[1];
    TRY(search_init(first, &race->places, &hindsight_bound, budget.bytes, error));
    search_to_prove(first, turn(budget, share_of_a_turn / 2));
    note(race, first);
    if (is_over(race, &budget))
        return PCCTP_OK;
    search_by_likelihood(first, turn(budget, share_of_a_turn / 2));
    note(race, first);
    if (is_over(race, &budget))
        return PCCTP_OK;
    size_t spare_bytes = (size_t)(share_of_memory_for_the_second * (double)budget.bytes);
    TRY(search_init(second, &race->places, &forgetful_bound, spare_bytes, error));
    search_by_likelihood(second, turn(budget, share_of_a_turn));
    note(race, second);
    if (is_over(race, &budget))
        return PCCTP_OK;
    Search *leader = race->leader, *loser = leader == first ? second : first;
    race->expansions += loser->expansions;
    search_free(loser);
    if (leader == second)
        search_widen(second, budget.bytes / 4 * 3);
    search_by_likelihood(leader, budget);
    note(race, leader);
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
