/* Targets are joined one by one to the start and the targets before them. The chance of each
 * joining is at least that of a boat that ranks the basins, only ever goes to a better one, and
 * tries the best first: it meets no edge twice, so its chance is exact. And since open edges only
 * help, the joinings all succeed at least as often as if they were independent (Harris 1960). */
#include "search/reach.h"

#include "graph/world_model.h"

/* A joining is worked on only while it is likelier than this to fail. */
static const double negligible = 1e-7;

enum { MOST_WAYS = 24 };

typedef struct {
    bool joined, ranked;
    double p_no_step; /* that every crossing from here to a joined basin is blocked */
    double p_fails;   /* the boat's from here, once it is ranked; until then a guess */
} Basin;

typedef struct {
    const Problem *problem;
    Basin *basins;
} Joining;

typedef struct {
    double p_fails;
    Chances chances;
} Way;

static Chances chances_of_arc(const Problem *problem, BasinArc arc) {
    return world_first_chances(
        &problem->graph->edges.items[problem->stochastic[arc.stochastic].edge]);
}

static double p_fails_from(const Joining *joining, int from) {
    const Problem *problem = joining->problem;
    Way ways[MOST_WAYS + 1];
    int count = 0;
    for (int i = problem->first_crossing[from]; i < problem->first_crossing[from + 1]; i++) {
        const Basin *next = &joining->basins[problem->crossings[i].to];
        if (!next->ranked || next->joined)
            continue;
        int at = count;
        for (; at > 0 && ways[at - 1].p_fails > next->p_fails; at--)
            ways[at] = ways[at - 1];
        ways[at] = (Way){next->p_fails, chances_of_arc(problem, problem->crossings[i])};
        count += count < MOST_WAYS;
    }
    double p_fails = 1;
    while (count-- > 0)
        p_fails = chances_mean(ways[count].chances, ways[count].p_fails, p_fails);
    problem_spend(problem,
                  10 * (problem->first_crossing[from + 1] - problem->first_crossing[from]));
    return joining->basins[from].p_no_step * p_fails;
}

static void rank(Joining *joining, int basin) {
    const Problem *problem = joining->problem;
    double p_fails = joining->basins[basin].p_fails = p_fails_from(joining, basin);
    joining->basins[basin].ranked = true;
    for (int i = problem->first_crossing[basin]; i < problem->first_crossing[basin + 1]; i++) {
        Basin *next = &joining->basins[problem->crossings[i].to];
        if (!next->ranked)
            next->p_fails *=
                chances_mean(chances_of_arc(problem, problem->crossings[i]), p_fails, 1);
    }
}

static double p_not_joined(Joining *joining, int wanted) {
    const Problem *problem = joining->problem;
    Basin *basins = joining->basins;
    if (basins[wanted].p_no_step < negligible)
        return basins[wanted].p_no_step;
    for (int i = 0; i < problem->basin_count; i++) {
        basins[i].ranked = basins[i].joined;
        basins[i].p_fails = basins[i].p_no_step;
    }
    while (basins[wanted].p_fails >= negligible * negligible) {
        int best = NO_BASIN;
        for (int i = 0; i < problem->basin_count; i++)
            if (!basins[i].ranked && i != wanted &&
                basins[i].p_fails < (best == NO_BASIN ? 1 : basins[best].p_fails))
                best = i;
        problem_spend(problem, problem->basin_count);
        if (best == NO_BASIN)
            break;
        rank(joining, best);
    }
    return p_fails_from(joining, wanted);
}

static void join(Joining *joining, int basin) {
    const Problem *problem = joining->problem;
    if (joining->basins[basin].joined)
        return;
    joining->basins[basin].joined = true;
    joining->basins[basin].p_no_step = 0;
    for (int i = problem->first_crossing[basin]; i < problem->first_crossing[basin + 1]; i++)
        joining->basins[problem->crossings[i].to].p_no_step *=
            chances_of_arc(problem, problem->crossings[i]).blocked;
}

static int basin_of_target(const Problem *problem, int target) {
    return problem->basin_of[problem->targets[target]];
}

Status reach_of_targets(const Problem *problem, Reach *reach, Error *error) {
    Joining joining = {problem, .basins = NEW(Basin, problem->basin_count)};
    if (!joining.basins)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < problem->basin_count; i++)
        joining.basins[i].p_no_step = 1;
    join(&joining, 0);
    TargetSet left = problem_reachable(problem, &(EdgeSet){0});
    reach->count = 0;
    for (double p_all = 1; targets_any(left); reach->count++) {
        int surest = targets_next(left, 0);
        FOR_EACH_TARGET (target, left)
            if (joining.basins[basin_of_target(problem, target)].p_no_step <
                joining.basins[basin_of_target(problem, surest)].p_no_step)
                surest = target;
        p_all *= 1 - p_not_joined(&joining, basin_of_target(problem, surest));
        join(&joining, basin_of_target(problem, surest));
        bits_remove(left.words, surest);
        reach->targets[reach->count] = surest;
        reach->p_all[reach->count] = p_all;
    }
    free(joining.basins);
    return PCCTP_OK;
}
