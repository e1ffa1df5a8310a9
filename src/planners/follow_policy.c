#include "planners/planner.h"

enum { LEG, MOVES_MADE };

Status planner_follow_policy(Planner *planner, State state, Memory *memory, int *edge,
                             Error *error) {
    (void)error;
    const Policy *policy = planner->policy;
    int *at = memory->numbers;
    const Leg *leg = &policy->legs.items[at[LEG]];
    if (at[MOVES_MADE] > leg->move_count && leg->attempt != POLICY_END) {
        bool blocked = state.blocked & planner->problem->edge_bit[leg->attempt];
        at[LEG] = blocked ? leg->if_blocked : leg->if_open;
        at[MOVES_MADE] = 0;
        leg = &policy->legs.items[at[LEG]];
    }
    int move = at[MOVES_MADE]++;
    *edge = move < leg->move_count ? policy->moves.items[leg->first_move + move] : leg->attempt;
    return PCCTP_OK;
}
