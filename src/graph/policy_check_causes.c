/* Under causes, what a leg may drive and how likely its attempt is depend on the whole way there.
 * So the legs are followed from every state that reaches them. */
#include "graph/policy_check.h"
#include "graph/world_model.h"

/* Each level keeps a state on the stack. */
enum { DEEPEST_LEG = 300 };

typedef struct {
    const Problem *problem;
    const Policy *policy;
    KeyMap followed;
    StageList *stages;
    Error *error;
} Following;

static Status check_drive(const Problem *problem, const State *state, int index, bool attempt,
                          Error *error) {
    TRY(policy_check_edge_leaves(problem->graph, index, state->node, error));
    bool ambiguous = state_is_ambiguous(problem, state, index);
    if (attempt && !ambiguous)
        return FAIL(error, PCCTP_BAD_INPUT, "it attempts edge %d, whose state is known", index);
    if (!attempt && (ambiguous || state_knows_blocked(problem, state, index)))
        return FAIL(error, PCCTP_BAD_INPUT, "it drives edge %d, which may be blocked", index);
    return PCCTP_OK;
}

/* Leaves the state where the attempt begins. */
static Status check_leg(const Following *following, const Leg *leg, State *state, Error *error) {
    const Problem *problem = following->problem;
    if (leg->from != state->node)
        return FAIL(error, PCCTP_BAD_INPUT, "it begins at node %d, but the boat is at node %d",
                    leg->from, state->node);
    for (int i = 0; i < leg->move_count; i++) {
        int move = following->policy->moves.items[leg->first_move + i];
        TRY(check_drive(problem, state, move, false, error));
        state_cross(problem, state, move);
    }
    if (leg->attempt != POLICY_END)
        return check_drive(problem, state, leg->attempt, true, error);
    if (state->node != problem->graph->start)
        return FAIL(error, PCCTP_BAD_INPUT, "it ends the mission away from the start");
    if (targets_any(state->remaining))
        return FAIL(
            error, PCCTP_BAD_INPUT, "it ends the mission while '%s' may be reachable",
            graph_node_label(problem->graph, problem->targets[targets_next(state->remaining, 0)]));
    return PCCTP_OK;
}

static Status follow(Following *following, int index, State *state, int depth, int *found) {
    const Problem *problem = following->problem;
    Error *error = following->error;
    *found = POLICY_FALLBACK;
    if (index == POLICY_FALLBACK)
        return PCCTP_OK;
    Key key = key_with(state_key(problem, state), (uint64_t)index);
    *found = key_map_find(&following->followed, key);
    if (*found != KEY_ABSENT)
        return PCCTP_OK;
    if (depth == DEEPEST_LEG || following->followed.count == MOST_COURSES)
        return FAIL(error, PCCTP_OVER_LIMIT,
                    "the policy has more than the limit of %d courses, or of %d legs in one",
                    MOST_COURSES, DEEPEST_LEG);
    const Leg *leg = &following->policy->legs.items[index];
    Status status = check_leg(following, leg, state, error);
    if (status != PCCTP_OK) {
        error_prefix(error, "legs[%d]", index);
        return status;
    }
    Stage stage = {index, POLICY_END, POLICY_END, 0};
    if (leg->attempt != POLICY_END) {
        for (int blocked = 0; blocked < 2; blocked++) {
            State next;
            state_copy(problem, &next, state);
            state_attempt(problem, &next, leg->attempt, blocked);
            TRY(follow(following, blocked ? leg->if_blocked : leg->if_open, &next, depth + 1,
                       blocked ? &stage.if_blocked : &stage.if_open));
        }
        stage.p_blocked =
            world_chances(problem, &state->known, problem->stochastic_of[leg->attempt]).blocked;
    }
    *found = following->stages->count;
    if (ARRAY_PUSH(following->stages, stage) && key_map_put(&following->followed, key, *found))
        return PCCTP_OK;
    return FAIL_NO_MEMORY(error);
}

Status policy_list_stages(const Problem *problem, const Policy *policy, StageList *stages,
                          Error *error) {
    Following following = {problem, policy, .stages = stages, .error = error};
    State first;
    problem_first_state(problem, &first);
    Status status = follow(&following, 0, &first, 0, &(int){0});
    key_map_free(&following.followed);
    return status;
}

static Status add_up(const Graph *graph, const Policy *policy, const StageList *stages,
                     double *legs_m, Error *error) {
    double *to_go_m = NEW(double, stages->count);
    if (!to_go_m)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < stages->count; i++) {
        const Stage *stage = &stages->items[i];
        *legs_m = to_go_m[i] = leg_length_m(graph, policy, &policy->legs.items[stage->leg]) +
                               chances_mean(chances_of(stage->p_blocked),
                                            stage->if_open < 0 ? 0 : to_go_m[stage->if_open],
                                            stage->if_blocked < 0 ? 0 : to_go_m[stage->if_blocked]);
    }
    free(to_go_m);
    return PCCTP_OK;
}

Status policy_check_legs_under_causes(const Problem *problem, const Policy *policy, double *legs_m,
                                      Error *error) {
    StageList stages = {0};
    Status status = policy_list_stages(problem, policy, &stages, error);
    if (status == PCCTP_OK)
        status = add_up(problem->graph, policy, &stages, legs_m, error);
    free(stages.items);
    return status;
}
