#include "mission/sample.h"

enum { MOST_MISSIONS = 1000, WORLDS_FOR_SITES = 10000 };

static const Work work_for_missions = 200000000;

static Status drive_missions(Plan *plan, PlannedRoute *route, Error *error) {
    const Problem *problem = plan_problem(plan);
    Work affordable = work_for_missions / effort_of_a_mission(problem, SIZE_MAX);
    int count = (int)fmin(fmax((double)affordable, FEWEST_WORLDS), MOST_MISSIONS);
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
        /* It is known to be neither certain nor impossible, whatever the sample holds. */
        plan->site_chances[site] =
            (worlds_by_target[problem->target_at[node]] + 0.5) / (WORLDS_FOR_SITES + 1);
    }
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
