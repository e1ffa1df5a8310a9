#include "mission/plan.h"

#include <stdio.h>

static void label_edges(Plan *plan) {
    static const char letters[] = {[EDGE_PLAIN] = 'U', [EDGE_PINCH] = 'P', [EDGE_WINDY] = 'W'};
    uint8_t counts[COUNT_OF(letters)] = {0};
    for (int i = 0, bit = 0; i < plan->graph->edges.count; i++) {
        const Edge *edge = &plan->graph->edges.items[i];
        EdgeOutlook *outlook = &plan->edges[i];
        if (!edge_is_stochastic(edge))
            continue;
        outlook->bit = UINT64_C(1) << bit++;
        snprintf(outlook->label, sizeof outlook->label, "%c%d", letters[edge->kind],
                 ++counts[edge->kind]);
    }
}

/* Notes the leg's sites and the use of its edges, and hands its chance on to its branches. */
static void follow_leg(Plan *plan, int index) {
    const Leg *leg = &plan->policy->legs.items[index];
    LegOutlook *outlook = &plan->legs[index];
    int node = leg->from;
    outlook->sites = policy_target_bit(plan->graph, node);
    for (int i = 0; i < leg->move_count; i++) {
        int move = plan->policy->moves.items[leg->first_move + i];
        node = edge_other_end(&plan->graph->edges.items[move], node);
        outlook->sites |= policy_target_bit(plan->graph, node);
        plan->edges[move].expected_uses += outlook->chance;
    }
    plan->expected_m += outlook->chance * leg_length_m(plan->graph, plan->policy, leg);
    if (leg->attempt == POLICY_END)
        return;
    plan->edges[leg->attempt].expected_uses += outlook->chance;
    outlook->attempt = world_first_chances(&plan->graph->edges.items[leg->attempt]);
    plan->legs[leg->if_open].chance += outlook->chance * outlook->attempt.open;
    plan->legs[leg->if_blocked].chance += outlook->chance * outlook->attempt.blocked;
    plan->legs[leg->if_open].sites_seen &= outlook->sites_seen | outlook->sites;
    plan->legs[leg->if_blocked].sites_seen &= outlook->sites_seen | outlook->sites;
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

static double site_chance(const Plan *plan, int site, double *to_go) {
    for (int i = plan->policy->legs.count - 1; i >= 0; i--) {
        int index = plan->order[i];
        const Leg *leg = &plan->policy->legs.items[index];
        to_go[index] = (double)(plan->legs[index].sites >> site & 1);
        if (to_go[index] == 0 && leg->attempt != POLICY_END)
            to_go[index] = chances_mean(plan->legs[index].attempt, to_go[leg->if_open],
                                        to_go[leg->if_blocked]);
    }
    return to_go[0];
}

Status plan_create(Graph *graph, Policy *policy, Plan *plan, Error *error) {
    *plan = (Plan){.graph = graph, .policy = policy};
    TRY(policy_order(policy, &plan->order, error));
    plan->legs = NEW(LegOutlook, policy->legs.count);
    plan->edges = NEW(EdgeOutlook, graph->edges.count);
    double *to_go = NEW(double, policy->legs.count);
    if (!plan->legs || !plan->edges || !to_go) {
        free(to_go);
        return FAIL_NO_MEMORY(error);
    }
    label_edges(plan);
    plan->legs[0] = (LegOutlook){1, .sites_seen = policy_target_bit(graph, graph->start)};
    for (int i = 1; i < policy->legs.count; i++)
        plan->legs[i].sites_seen = UINT64_MAX;
    for (int i = 0; i < policy->legs.count; i++)
        follow_leg(plan, plan->order[i]);
    plan->best_m = extreme_distance_m(plan, fmin, to_go);
    plan->worst_m = extreme_distance_m(plan, fmax, to_go);
    for (int site = 0; site < graph->targets.count; site++)
        plan->site_chances[site] = site_chance(plan, site, to_go);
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
    graph_free(plan->graph);
    policy_free(plan->policy);
    free(plan->order);
    free(plan->legs);
    free(plan->edges);
    *plan = (Plan){0};
}

double plan_distance_m(const Plan *plan, uint64_t blocked, uint64_t *sites) {
    double distance_m = 0;
    *sites = 0;
    for (int index = 0;;) {
        const Leg *leg = &plan->policy->legs.items[index];
        distance_m += leg_length_m(plan->graph, plan->policy, leg);
        *sites |= plan->legs[index].sites;
        if (leg->attempt == POLICY_END)
            return distance_m;
        index = plan_edge_is_blocked(plan, leg->attempt, blocked) ? leg->if_blocked : leg->if_open;
    }
}
