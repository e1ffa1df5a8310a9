#include <string.h>

#include "planners/planner.h"

Status planner_follow_policy(Planner *planner, const State *state, Memory *memory, int *edge,
                             Error *error) {
    (void)error;
    Bookmark bookmark;
    memcpy(&bookmark, memory, sizeof bookmark);
    *edge = follower_next_edge(&planner->follower, state, &bookmark);
    memcpy(memory, &bookmark, sizeof bookmark);
    return PCCTP_OK;
}
