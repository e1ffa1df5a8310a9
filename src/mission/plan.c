#include "mission/plan.h"

#include <stdio.h>
#include <string.h>

#include "json/policy_json.h"

static void label_edges(Plan *plan) {
    static const char letters[] = {[EDGE_PLAIN] = 'U', [EDGE_PINCH] = 'P', [EDGE_WINDY] = 'W'};
    uint16_t counts[COUNT_OF(letters)] = {0};
    for (int i = 0; i < plan->graph->edges.count; i++) {
        const Edge *edge = &plan->graph->edges.items[i];
        EdgeOutlook *outlook = &plan->edges[i];
        if (!edge_is_stochastic(edge))
            continue;
        outlook->listed = !plan->abridged;
        snprintf(outlook->label, sizeof outlook->label, "%c%d", letters[edge->kind],
                 ++counts[edge->kind]);
    }
}

static void use_edge(Plan *plan, int leg, int edge) {
    plan->edges[edge].expected_uses += plan->legs[leg].chance;
    plan->edges[edge].listed |= plan_lists_leg(plan, leg);
}

/* Without causes, the way to a leg says nothing of its attempt. */
static Status list_independent_stages(Plan *plan, Error *error) {
    int count = plan->policy->legs.count, *stage_of = NEW(int, count);
    bool listed = stage_of != NULL;
    for (int i = count - 1; listed && i >= 0; i--) {
        const Leg *leg = &plan->policy->legs.items[plan->order[i]];
        Stage stage = {plan->order[i], leg->if_open < 0 ? leg->if_open : stage_of[leg->if_open],
                       leg->if_blocked < 0 ? leg->if_blocked : stage_of[leg->if_blocked], 0};
        if (leg->attempt != POLICY_END)
            stage.p_blocked = world_first_chances(&plan->graph->edges.items[leg->attempt]).blocked;
        stage_of[stage.leg] = plan->stages.count;
        listed = ARRAY_PUSH(&plan->stages, stage);
    }
    free(stage_of);
    return listed ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* Hands each stage's chance on to its branches. `chances` starts as zeros, one for each stage. */
static void weigh_legs(Plan *plan, double *chances) {
    chances[plan->stages.count - 1] = 1;
    for (int i = plan->stages.count - 1; i >= 0; i--) {
        const Stage *stage = &plan->stages.items[i];
        Chances attempt = chances_of(stage->p_blocked);
        LegOutlook *outlook = &plan->legs[stage->leg];
        outlook->chance += chances[i];
        double share = outlook->chance > 0 ? chances[i] / outlook->chance : 1;
        outlook->p_blocked += share * (attempt.blocked - outlook->p_blocked);
        if (stage->if_open >= 0)
            chances[stage->if_open] += chances[i] * attempt.open;
        if (stage->if_blocked >= 0)
            chances[stage->if_blocked] += chances[i] * attempt.blocked;
    }
}

static void take_branch(Plan *plan, const LegOutlook *from, int to) {
    for (int word = 0; to != POLICY_FALLBACK && word < TARGET_WORDS; word++)
        plan->legs[to].sites_seen.words[word] &=
            from->sites_seen.words[word] | from->sites.words[word];
}

/* Notes the leg's sites and the use of its edges, and hands its sites on to its branches. */
static void follow_leg(Plan *plan, int index) {
    const Leg *leg = &plan->policy->legs.items[index];
    LegOutlook *outlook = &plan->legs[index];
    int node = leg->from;
    visit_site(plan_problem(plan), &outlook->sites, node);
    for (int i = 0; i < leg->move_count; i++) {
        int move = plan->policy->moves.items[leg->first_move + i];
        node = edge_other_end(&plan->graph->edges.items[move], node);
        visit_site(plan_problem(plan), &outlook->sites, node);
        use_edge(plan, index, move);
    }
    plan->expected_m += outlook->chance * leg_length_m(plan->graph, plan->policy, leg);
    if (leg->attempt == POLICY_END)
        return;
    use_edge(plan, index, leg->attempt);
    take_branch(plan, outlook, leg->if_open);
    take_branch(plan, outlook, leg->if_blocked);
}

/* Works back from the last legs. `to_go` has room for a value for each leg. */
static double extreme_distance_m(const Plan *plan, double (*pick)(double, double), double *to_go) {
    for (int i = plan->policy->legs.count - 1; i >= 0; i--) {
        const Leg *leg = &plan->policy->legs.items[plan->order[i]];
        to_go[plan->order[i]] = leg_length_m(plan->graph, plan->policy, leg);
        if (leg->attempt != POLICY_END)
            to_go[plan->order[i]] += pick(to_go[leg->if_open], to_go[leg->if_blocked]);
    }
    return to_go[0];
}

/* This and the next need room in `to_go` for each stage. */
static double site_chance(const Plan *plan, int node, double *to_go) {
    for (int i = 0; i < plan->stages.count; i++) {
        const Stage *stage = &plan->stages.items[i];
        to_go[i] = !is_new_site(plan_problem(plan), plan->legs[stage->leg].sites, node);
        if (to_go[i] == 0 && stage->if_open != POLICY_END)
            to_go[i] = chances_mean(chances_of(stage->p_blocked), to_go[stage->if_open],
                                    to_go[stage->if_blocked]);
    }
    return to_go[plan->stages.count - 1];
}

static double chance_unlisted(const Plan *plan, double *to_go) {
    for (int i = 0; i < plan->stages.count; i++) {
        const Stage *stage = &plan->stages.items[i];
        const Leg *leg = &plan->policy->legs.items[stage->leg];
        to_go[i] = 0;
        if (leg->attempt != POLICY_END)
            to_go[i] =
                chances_mean(chances_of(stage->p_blocked),
                             plan_lists_leg(plan, leg->if_open) ? to_go[stage->if_open] : 1,
                             plan_lists_leg(plan, leg->if_blocked) ? to_go[stage->if_blocked] : 1);
    }
    return to_go[plan->stages.count - 1];
}

static void sum_up(Plan *plan, double *to_go) {
    const Graph *graph = plan->graph;
    bool whole = !policy_falls_back(plan->policy);
    plan->p_unlisted = chance_unlisted(plan, to_go);
    plan->expected_m = whole ? plan->expected_m : plan->policy->expected_cost_m;
    plan->best_m = whole ? extreme_distance_m(plan, fmin, to_go) : NAN;
    plan->worst_m = whole ? extreme_distance_m(plan, fmax, to_go) : NAN;
    for (int site = 0; site < graph->targets.count; site++)
        plan->site_chances[site] =
            whole ? site_chance(plan, graph->targets.items[site], to_go) : NAN;
}

Status plan_create(Graph *graph, Policy *policy, Plan *plan, Error *error) {
    int count = policy->legs.count;
    *plan = (Plan){graph, policy, .abridged = policy_is_large(graph, policy)};
    plan->listed_legs =
        plan->abridged && count > PLAN_MOST_LISTED_LEGS ? PLAN_MOST_LISTED_LEGS : count;
    TRY(policy_order(policy, &plan->order, error));
    TRY(navigator_create(graph, policy, &plan->navigator, error));
    TRY(plan_problem(plan)->causes.count > 0
            ? policy_list_stages(plan_problem(plan), policy, &plan->stages, error)
            : list_independent_stages(plan, error));
    plan->legs = NEW(LegOutlook, count);
    plan->edges = NEW(EdgeOutlook, graph->edges.count);
    double *to_go = NEW(double, plan->stages.count);
    if (!plan->legs || !plan->edges || !to_go) {
        free(to_go);
        return FAIL_NO_MEMORY(error);
    }
    label_edges(plan);
    weigh_legs(plan, to_go);
    for (int i = 1; i < count; i++)
        memset(&plan->legs[i].sites_seen, 0xff, sizeof(TargetSet));
    for (int i = 0; i < count; i++)
        follow_leg(plan, plan->order[i]);
    sum_up(plan, to_go);
    free(to_go);
    return PCCTP_OK;
}

Status plan_refresh(Plan *plan, Error *error) {
    Plan old = *plan;
    Status status = plan_create(old.graph, old.policy, plan, error);
    old.graph = NULL;
    old.policy = NULL;
    plan_free(&old);
    return status;
}

void plan_free(Plan *plan) {
    if (!plan)
        return;
    navigator_free(plan->navigator);
    graph_free(plan->graph);
    policy_free(plan->policy);
    free(plan->order);
    free(plan->stages.items);
    free(plan->legs);
    free(plan->edges);
    *plan = (Plan){0};
}

Status plan_drive(const Plan *plan, const EdgeSet *blocked, PlannedRoute *route, Error *error) {
    Navigator *navigator = plan->navigator;
    *route = (PlannedRoute){.edges = route->edges};
    route->edges.count = 0;
    navigator_restart(navigator);
    for (int edge; (edge = navigator_next_edge(navigator)) != NO_EDGE;) {
        if (!ARRAY_PUSH(&route->edges, edge))
            return FAIL_NO_MEMORY(error);
        route->in_legs += navigator->bookmark.leg != POLICY_FALLBACK;
        route->length_m += plan->graph->edges.items[edge].length_m;
        navigator_move(navigator, edge, plan_edge_is_blocked(plan, edge, blocked));
        visit_site(plan_problem(plan), &route->visited, navigator_seen(navigator)->node);
    }
    return PCCTP_OK;
}
