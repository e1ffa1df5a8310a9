/* The shortlist grows in rounds. Each round plans with the edges that are not on it taken as safe,
 * and then adds those that the policy leans on most. An edge taken as safe is priced at what it
 * would cost to try it and go round if it failed. At its bare length it would beat every edge that
 * is honest about its risk, and the policy would avoid the very edges that it can branch on. */
#include "mission/shortlist.h"

#include "base/all_pairs.h"
#include "courses/appraise.h"
#include "graph/causes.h"
#include "mission/sample.h"
#include "mission/tidy.h"
#include "search/first_bound.h"
#include "search/solver.h"
#include "json/policy_json.h"

static const double share_for_a_bound = 0.02;

typedef struct {
    const Graph *full;
    SolverOptions solver;
    double time_limit_s, deadline_s;
    int room;          /* for more edges on the list */
    bool *waiting;     /* for each edge: stochastic, and not on the list */
    bool *struck_off;  /* for each edge: it has lost its place once, which no edge does twice */
    double *detour_m;  /* for each stochastic edge: the way round it, or infinity */
    bool pinch_wanted; /* the policy would drive a pinch edge for which there is no room */
} Rounds;

static bool is_windy(const Edge *edge) {
    return edge->kind == EDGE_WINDY;
}

/* Over the edges that are safe or windy. */
static void open_water_distances(const Graph *graph, double *distances_m) {
    size_t count = (size_t)graph->nodes.count;
    for (size_t i = 0; i < count * count; i++)
        distances_m[i] = i % (count + 1) == 0 ? 0 : INFINITY;
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        double *there = &distances_m[edge->u * count + edge->v];
        if (edge->p_blocked == 0 || (edge->p_blocked < 1 && is_windy(edge)))
            *there = distances_m[edge->v * count + edge->u] = fmin(*there, edge->length_m);
    }
    all_pairs_shorten(distances_m, count);
}

/* A windy edge's detour is by way of a third node, and a pinch edge's is over open water. */
static Status measure_detours(Rounds *rounds, Error *error) {
    const Graph *graph = rounds->full;
    int count = graph->nodes.count;
    int pairs = count * count;
    double *distances_m = NEW(double, pairs);
    if (!distances_m)
        return FAIL_NO_MEMORY(error);
    open_water_distances(graph, distances_m);
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        const double *from_u = &distances_m[edge->u * count];
        const double *from_v = &distances_m[edge->v * count];
        rounds->detour_m[i] = is_windy(edge) ? INFINITY : from_u[edge->v];
        for (int via = 0; is_windy(edge) && via < count; via++)
            if (via != edge->u && via != edge->v)
                rounds->detour_m[i] = fmin(rounds->detour_m[i], from_u[via] + from_v[via]);
    }
    free(distances_m);
    return PCCTP_OK;
}

static double price_m(const Rounds *rounds, int index) {
    const Edge *edge = &rounds->full->edges.items[index];
    double detour_m = rounds->detour_m[index];
    /* With no way round, this makes the cheapest of several such edges the likeliest one. */
    if (isinf(detour_m))
        return edge->length_m / fmax(world_first_chances(edge).open, 1 - 0.999);
    return edge->length_m + world_first_chances(edge).blocked * detour_m;
}

static SolverOptions solver_within(const Rounds *rounds, double seconds) {
    SolverOptions solver = rounds->solver;
    if (solver.time_limit_s == 0 || solver.time_limit_s > seconds)
        solver.time_limit_s = seconds;
    return solver;
}

/* Waiting edges are safe at their price; in the last round pinch edges are closed. */
static void simplify(const Rounds *rounds, bool last, Graph *graph) {
    for (int i = 0; i < graph->edges.count; i++) {
        Edge *edge = &graph->edges.items[i];
        if (rounds->waiting[i]) {
            edge->p_given = NULL;
            edge->p_blocked = last && !is_windy(edge);
            edge->length_m = edge->p_blocked == 0 ? price_m(rounds, i) : edge->length_m;
        }
    }
    graph_free(graph->forecast);
    graph->forecast = NULL;
}

/* Replaces the policy if it is too large for a file. */
static Status prune_to_fit(const Graph *graph, Policy **policy, bool *replaced, Error *error) {
    Policy *pruned;
    Status status = policy_fit_to_file(graph, *policy, &pruned, error);
    *replaced = pruned != NULL;
    if (status == PCCTP_BAD_INPUT) {
        error_prefix(error, "the policy that was found fails its check");
        return PCCTP_BUG;
    }
    if (pruned) {
        policy_free(*policy);
        *policy = pruned;
    }
    return status;
}

/* The solver spends little on writing out what its fallback would do anyway, but a crew needs files
 * for the likely legs. This uses time that the search has left, if there is enough of it. */
static Status list_more_legs(const Rounds *rounds, const Problem *problem, Policy **policy,
                             Error *error) {
    static const double least_chance = 2.5e-4, share_for_legs = 0.3, least_share_left = 0.4;
    double left_s = rounds->deadline_s - clock_seconds();
    if (!policy_falls_back(*policy) || (*policy)->legs.count >= PLAN_MOST_LISTED_LEGS ||
        left_s < least_share_left * rounds->time_limit_s)
        return PCCTP_OK;
    SolverOptions solver = solver_within(rounds, left_s);
    Budget budget = budget_start(&solver, problem, (Stop){0});
    Policy *extended;
    Status status = policy_extend(problem, *policy, least_chance,
                                  budget_until(budget, share_for_legs), &extended, error);
    if (status != PCCTP_OK || extended->legs.count <= (*policy)->legs.count) {
        policy_free(extended);
        return status;
    }
    double bound_m = (*policy)->lower_bound_m;
    policy_free(*policy);
    *policy = extended;
    extended->cut_short = true;
    TRY(policy_appraise(problem, extended, &budget, false, error));
    return policy_certify(extended, bound_m, false, error);
}

static Status plan_round(const Rounds *rounds, bool last, Plan *plan, Error *error) {
    plan_free(plan);
    TRY(graph_copy(rounds->full, &plan->graph, error));
    simplify(rounds, last, plan->graph);
    double share_s = fmax((rounds->deadline_s - clock_seconds()) / (last ? 1 : 4), 0.001);
    SolverOptions solver = solver_within(rounds, share_s);
    TRY(solve_graph(plan->graph, &solver, (Stop){0}, &plan->policy, error));
    Problem problem;
    Status status = problem_init(&problem, plan->graph, error);
    if (status == PCCTP_OK && last)
        status = list_more_legs(rounds, &problem, &plan->policy, error);
    problem_free(&problem);
    TRY(status);
    /* A plan's stages have the limits of a file's check. */
    if (graph_has_causes(plan->graph))
        TRY(prune_to_fit(plan->graph, &plan->policy, &(bool){false}, error));
    return plan_refresh(plan, error);
}

/* The distance at stake in getting the edge wrong. To leave out a pinch point that alone joins two
 * waters could lose a site, which counts as the length of several missions. */
static double consequence(const Rounds *rounds, const Plan *plan, int index) {
    static const double missions_for_a_site = 10;
    const Edge *edge = &rounds->full->edges.items[index];
    double detour_m = rounds->detour_m[index], uses = plan->edges[index].expected_uses;
    if (is_windy(edge))
        return uses * world_first_chances(edge).blocked *
               (isinf(detour_m) ? 2 * edge->length_m : detour_m);
    double loss_m =
        isinf(detour_m) ? missions_for_a_site * plan->expected_m : detour_m - edge->length_m;
    return uses * world_first_chances(edge).open * loss_m;
}

/* If the list is full, strikes off its least consequential edge for a `newcomer` that outranks it.
 */
static bool make_room(Rounds *rounds, const Plan *plan, int newcomer) {
    if (rounds->room > 0)
        return true;
    int least = newcomer;
    for (int i = 0; i < rounds->full->edges.count; i++)
        if (edge_is_stochastic(&plan->graph->edges.items[i]) && !rounds->struck_off[i] &&
            consequence(rounds, plan, i) < consequence(rounds, plan, least))
            least = i;
    if (least == newcomer)
        return false;
    rounds->waiting[least] = rounds->struck_off[least] = true;
    rounds->room++;
    return true;
}

/* Lists the waiting edges that the policy drives, as far as there is room. False if none was. */
static bool add_to_list(Rounds *rounds, const Plan *plan) {
    for (bool added = false;; added = true) {
        int best = -1;
        rounds->pinch_wanted = false;
        for (int i = 0; i < rounds->full->edges.count; i++) {
            if (!rounds->waiting[i] || plan->edges[i].expected_uses == 0)
                continue;
            rounds->pinch_wanted |= !is_windy(&rounds->full->edges.items[i]);
            if (best < 0 || consequence(rounds, plan, i) > consequence(rounds, plan, best))
                best = i;
        }
        if (best < 0 || !make_room(rounds, plan, best))
            return added;
        rounds->waiting[best] = false;
        rounds->room--;
    }
}

/* For a search that was cut short, once the lengths have changed. Its scaled bound can be far too
 * low to give a gap; and the fallback steers by the lengths, so its cost is no longer known. */
static Status appraise_again(const Rounds *rounds, Plan *plan, Error *error) {
    Policy *policy = plan->policy;
    SolverOptions solver = solver_within(rounds, rounds->time_limit_s);
    Budget budget = budget_start(&solver, plan_problem(plan), (Stop){0});
    double bound_m;
    TRY(first_bound_m(plan_problem(plan), (Work)(share_for_a_bound * (double)budget_worth(&budget)),
                      &bound_m, error));
    policy->lower_bound_m = fmax(policy->lower_bound_m, bound_m);
    if (!policy_falls_back(policy))
        return PCCTP_OK;
    policy->expected_cost_m = NAN;
    TRY(policy_appraise(plan_problem(plan), policy, &budget, false, error));
    plan->expected_m = policy->expected_cost_m;
    return PCCTP_OK;
}

/* Puts true lengths back in place of prices. No policy's cost falls by more than the largest ratio
 * of price to length, so the search's bound still holds when scaled by that. */
static Status settle(const Rounds *rounds, Plan *plan, Shortlist *shortlist, Error *error) {
    Policy *policy = plan->policy;
    double least_ratio = 1;
    *shortlist = (Shortlist){.pinch_wanted = rounds->pinch_wanted, .cut_short = !policy->optimal};
    for (int i = 0; i < plan->graph->edges.count; i++) {
        Edge *edge = &plan->graph->edges.items[i];
        if (!rounds->waiting[i])
            continue;
        shortlist->pinches_left_out += !is_windy(edge);
        shortlist->windy_taken_as_safe += is_windy(edge);
        least_ratio = fmin(least_ratio, rounds->full->edges.items[i].length_m / edge->length_m);
        edge->length_m = rounds->full->edges.items[i].length_m;
    }
    TRY(plan_refresh(plan, error));
    TRY(plan_tidy(plan, error));
    policy->lower_bound_m *= least_ratio;
    if ((shortlist->cut_short || policy_falls_back(policy)) && shortlist->windy_taken_as_safe > 0)
        TRY(appraise_again(rounds, plan, error));
    policy->optimal &= shortlist->windy_taken_as_safe == 0;
    policy->expected_cost_m = plan->expected_m;
    policy->lower_bound_m =
        policy->optimal ? plan->expected_m : fmin(policy->lower_bound_m, plan->expected_m);
    return PCCTP_OK;
}

/* Pruning it only as it is written would leave the file's legs unlike the plan's. */
static Status fit_to_file(Plan *plan, Shortlist *shortlist, Error *error) {
    bool replaced;
    TRY(prune_to_fit(plan->graph, &plan->policy, &replaced, error));
    if (!replaced)
        return PCCTP_OK;
    shortlist->cut_short = true;
    TRY(plan_refresh(plan, error));
    return plan_tidy(plan, error);
}

static Status count_surprises(const Rounds *rounds, const Plan *plan, Shortlist *shortlist,
                              Error *error) {
    /* Under causes, the attempts that lead the boat to an edge also bear on its chance. */
    bool tied = graph_has_causes(plan->graph) && shortlist->windy_taken_as_safe > 0;
    shortlist->surprises_sampled = tied || plan->sampled_missions > 0;
    if (tied)
        return plan_sample_surprises(plan, rounds->full, &shortlist->surprises, error);
    for (int i = 0; i < rounds->full->edges.count; i++)
        if (rounds->waiting[i])
            shortlist->surprises += plan->edges[i].expected_uses *
                                    world_first_chances(&rounds->full->edges.items[i]).blocked;
    return PCCTP_OK;
}

static Status run_rounds(Rounds *rounds, Plan *plan, Shortlist *shortlist, Error *error) {
    const Graph *full = rounds->full;
    if (graph_count_stochastic(full) > rounds->room) {
        for (int i = 0; i < full->edges.count; i++)
            rounds->waiting[i] = edge_is_stochastic(&full->edges.items[i]);
        double half_time_s = (clock_seconds() + rounds->deadline_s) / 2;
        TRY(measure_detours(rounds, error));
        bool growing;
        do {
            TRY(plan_round(rounds, false, plan, error));
            TRY(plan_sample(plan, error));
            growing = add_to_list(rounds, plan);
        } while (growing && clock_seconds() < half_time_s);
        rounds->pinch_wanted |= growing; /* out of time, so it is not known that none is */
    }
    TRY(plan_round(rounds, true, plan, error));
    TRY(settle(rounds, plan, shortlist, error));
    TRY(fit_to_file(plan, shortlist, error));
    TRY(plan_sample(plan, error));
    return count_surprises(rounds, plan, shortlist, error);
}

Status shortlist_plan(const Graph *full, const MissionOptions *options, const SolverOptions *solver,
                      Plan *plan, Shortlist *shortlist, Error *error) {
    *plan = (Plan){0};
    Rounds rounds = {.full = full,
                     .solver = *solver,
                     .time_limit_s = options->time_limit_s,
                     .deadline_s = clock_seconds() + options->time_limit_s,
                     .room = options->most_stochastic,
                     .waiting = NEW(bool, full->edges.count),
                     .struck_off = NEW(bool, full->edges.count),
                     .detour_m = NEW(double, full->edges.count)};
    Status status = rounds.waiting && rounds.struck_off && rounds.detour_m
                        ? run_rounds(&rounds, plan, shortlist, error)
                        : FAIL_NO_MEMORY(error);
    free(rounds.waiting);
    free(rounds.struck_off);
    free(rounds.detour_m);
    return status;
}
