#include "mission/sample.h"

enum { MOST_MISSIONS = 1000, MOST_MISSIONS_FOR_SURPRISES = 10000, WORLDS_FOR_SITES = 10000 };

static const Work work_for_missions = 200000000;

static int affordable_missions(const Problem *problem, int most) {
    Work affordable = work_for_missions / effort_of_a_mission(problem, SIZE_MAX);
    return (int)fmin(fmax((double)affordable, FEWEST_WORLDS), most);
}

static Status drive_missions(Plan *plan, PlannedRoute *route, Error *error) {
    const Problem *problem = plan_problem(plan);
    int count = affordable_missions(problem, MOST_MISSIONS);
    Random random = {seed_for(world_series(problem, 0), "missions", 0)};
    for (int mission = 0; mission < count; mission++) {
        EdgeSet blocked;
        world_draw(plan->graph, &random, &blocked);
        TRY(plan_drive(plan, &blocked, route, error));
        for (int i = route->in_legs; i < route->edges.count; i++)
            plan->edges[route->edges.items[i]].expected_uses += 1.0 / count;
        plan->best_m = fmin(plan->best_m, route->length_m);
        plan->worst_m = fmax(plan->worst_m, route->length_m);
    }
    plan->sampled_missions = count;
    return PCCTP_OK;
}

/* Only the edges between basins can cut a site off. */
static TargetSet reachable_in(const Problem *problem, SampledWorld world) {
    EdgeSet blocked = {0};
    for (int i = 0; i < problem->stochastic_count; i++)
        if (problem->stochastic[i].basins[0] != problem->stochastic[i].basins[1] &&
            world_blocks(problem, &world, i))
            bits_add(blocked.words, i);
    return problem_reachable(problem, &blocked);
}

static void count_reachable(const Problem *problem, int *worlds_by_target) {
    uint64_t series = seed_for(world_series(problem, 0), "sites", 0);
    for (int world = 0; world < WORLDS_FOR_SITES; world++) {
        TargetSet reachable =
            reachable_in(problem, world_sample(problem, &(Knowledge){0}, series, world));
        FOR_EACH_TARGET (target, reachable)
            worlds_by_target[target]++;
    }
}

/* A policy visits every site that it can reach, so these need no mission to be driven. */
static void find_site_chances(Plan *plan) {
    const Problem *problem = plan_problem(plan);
    int worlds_by_target[MOST_TARGETS] = {0};
    for (int site = 0; site < plan->graph->targets.count; site++) {
        int node = plan->graph->targets.items[site], basin = problem->basin_of[node];
        if (basin == 0 || basin == NO_BASIN) {
            plan->site_chances[site] = basin == 0;
            continue;
        }
        if (plan->sampled_site_worlds == 0)
            count_reachable(problem, worlds_by_target);
        plan->sampled_site_worlds = WORLDS_FOR_SITES;
        /* No sample can show it to be certain or impossible. */
        plan->site_chances[site] =
            (worlds_by_target[problem->target_at[node]] + 0.5) / (WORLDS_FOR_SITES + 1);
    }
}

static Status count_surprises(const Plan *plan, const Problem *truth, PlannedRoute *route,
                              double *surprises, Error *error) {
    const Problem *problem = plan_problem(plan);
    int count = affordable_missions(problem, MOST_MISSIONS_FOR_SURPRISES);
    uint64_t series = seed_for(world_series(truth, 0), "surprises", 0);
    for (int mission = 0; mission < count; mission++) {
        SampledWorld world = world_sample(truth, &(Knowledge){0}, series, mission);
        EdgeSet blocked = {0};
        for (int i = 0; i < problem->stochastic_count; i++)
            if (world_blocks(truth, &world, truth->stochastic_of[problem->stochastic[i].edge]))
                bits_add(blocked.words, i);
        TRY(plan_drive(plan, &blocked, route, error));
        for (int i = 0; i < route->edges.count; i++) {
            int edge = route->edges.items[i], index = truth->stochastic_of[edge];
            if (problem->stochastic_of[edge] == NOT_STOCHASTIC && index != NOT_STOCHASTIC &&
                world_blocks(truth, &world, index))
                *surprises += 1.0 / count;
        }
    }
    return PCCTP_OK;
}

Status plan_sample_surprises(const Plan *plan, const Graph *full, double *surprises, Error *error) {
    *surprises = 0;
    Problem truth;
    PlannedRoute route = {0};
    Status status = problem_init(&truth, full, error);
    if (status == PCCTP_OK)
        status = count_surprises(plan, &truth, &route, surprises, error);
    free(route.edges.items);
    problem_free(&truth);
    return status;
}

Status plan_sample(Plan *plan, Error *error) {
    if (!policy_falls_back(plan->policy))
        return PCCTP_OK;
    find_site_chances(plan);
    PlannedRoute route = {0};
    Status status = drive_missions(plan, &route, error);
    free(route.edges.items);
    return status;
}
