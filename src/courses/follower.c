#include "courses/follower.h"

#include <string.h>

Status follower_init(Follower *follower, const Problem *problem, const Policy *policy,
                     Error *error) {
    *follower = (Follower){problem, policy, NULL};
    if (!policy_falls_back(policy))
        return PCCTP_OK;
    const Fallback *fallback = &policy->fallback;
    TRY(tour_finder_create(problem, (TourStyle){fallback->caution, fallback->exact_tours},
                           &follower->tours, error));
    TargetOrder order = {.count = (uint8_t)fallback->order.count};
    for (int i = 0; i < order.count; i++)
        order.targets[i] = (uint8_t)problem->target_at[fallback->order.items[i]];
    if (order.count > 0)
        tour_set_first_order(follower->tours, &order);
    return PCCTP_OK;
}

void follower_free(Follower *follower) {
    tour_finder_free(follower->tours);
    *follower = (Follower){0};
}

/* Takes the branch that the last attempt led to, if it has just been made. */
static void turn_page(const Follower *follower, const State *state, Bookmark *bookmark) {
    const Leg *leg = &follower->policy->legs.items[bookmark->leg];
    if (bookmark->moves_made <= leg->move_count || leg->attempt == POLICY_END)
        return;
    bool blocked = state_knows_blocked(follower->problem, state, leg->attempt);
    bookmark->leg = blocked ? leg->if_blocked : leg->if_open;
    bookmark->moves_made = 0;
}

int follower_next_edge(const Follower *follower, const State *state, Bookmark *bookmark) {
    const Policy *policy = follower->policy;
    if (policy && bookmark->leg != POLICY_FALLBACK)
        turn_page(follower, state, bookmark);
    if (!policy || bookmark->leg == POLICY_FALLBACK)
        return tour_next_edge(follower->tours, state, &bookmark->itinerary);
    const Leg *leg = &policy->legs.items[bookmark->leg];
    int move = bookmark->moves_made++;
    return move < leg->move_count ? policy->moves.items[leg->first_move + move] : leg->attempt;
}

static Status advance(void *context, Voyage *voyage, int *edge, Error *error) {
    (void)error;
    const Follower *follower = context;
    const Problem *problem = follower->problem;
    Bookmark bookmark;
    memcpy(&bookmark, &voyage->memory, sizeof bookmark);
    for (*edge = NO_EDGE; *edge == NO_EDGE && !state_is_final(problem, &voyage->state);) {
        int next = follower_next_edge(follower, &voyage->state, &bookmark);
        if (state_is_ambiguous(problem, &voyage->state, next))
            *edge = next;
        else
            voyage_move(problem, voyage, next, false);
    }
    memcpy(&voyage->memory, &bookmark, sizeof bookmark);
    return PCCTP_OK;
}

Agent follower_agent(Follower *follower) {
    return (Agent){advance, NULL, follower};
}

Status policy_expect(const Problem *problem, const Policy *policy, Effort effort,
                     Expectation *expectation, Error *error) {
    *expectation = (Expectation){0};
    Follower follower;
    Status status = follower_init(&follower, problem, policy, error);
    if (status == PCCTP_OK)
        status = expect(problem, follower_agent(&follower), effort, NULL, expectation, error);
    follower_free(&follower);
    return status;
}
