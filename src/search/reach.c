/* Targets are joined one by one to the start and the targets before them. Paths that share no edge
 * fail independently, which bounds the chance of each joining; and since open edges only help, the
 * joinings all succeed at least as often as if they were independent (Harris 1960). */
#include "search/reach.h"

#include <string.h>

#include "graph/world_model.h"

/* More paths are sought only while a target is likelier than this to fail. */
static const double negligible = 1e-7;
enum { MOST_PATHS = 24 };

typedef struct {
    bool joined, settled;
    double p_no_step; /* that every crossing from here to a joined basin is blocked */
    double p_path;    /* of the likeliest path from the basin in question */
    int previous, stochastic;
} Basin;

typedef struct {
    const Problem *problem;
    Basin *basins;
    EdgeSet used;
} Joining;

static Chances chances_of_crossing(const Problem *problem, BasinArc crossing) {
    return world_first_chances(
        &problem->graph->edges.items[problem->stochastic[crossing.stochastic].edge]);
}

static int likeliest_unsettled(const Joining *joining) {
    int best = NO_BASIN;
    for (int i = 0; i < joining->problem->basin_count; i++) {
        const Basin *basin = &joining->basins[i];
        if (!basin->settled &&
            basin->p_path > (best == NO_BASIN ? 0 : joining->basins[best].p_path))
            best = i;
    }
    return best;
}

/* Uses up the likeliest path from a basin to a joined one, and returns its chance of being open. */
static double take_path(Joining *joining, int from) {
    const Problem *problem = joining->problem;
    Basin *basins = joining->basins;
    for (int i = 0; i < problem->basin_count; i++) {
        basins[i].settled = false;
        basins[i].p_path = i == from;
    }
    int at = from;
    for (; at != NO_BASIN && !basins[at].joined; at = likeliest_unsettled(joining)) {
        basins[at].settled = true;
        for (int i = problem->first_crossing[at]; i < problem->first_crossing[at + 1]; i++) {
            BasinArc crossing = problem->crossings[i];
            Basin *next = &basins[crossing.to];
            double p_path = basins[at].p_path * chances_of_crossing(problem, crossing).open;
            if (p_path > next->p_path && !edges_has(&joining->used, crossing.stochastic))
                *next =
                    (Basin){next->joined, false, next->p_no_step, p_path, at, crossing.stochastic};
        }
        problem_spend(problem, problem->basin_count + 4 * (problem->first_crossing[at + 1] -
                                                           problem->first_crossing[at]));
    }
    if (at == NO_BASIN)
        return 0;
    for (int basin = at; basin != from; basin = basins[basin].previous)
        bits_add(joining->used.words, basins[basin].stochastic);
    return basins[at].p_path;
}

static double p_not_joined(Joining *joining, int basin) {
    if (joining->basins[basin].p_no_step < negligible)
        return joining->basins[basin].p_no_step;
    memset(&joining->used, 0, sizeof joining->used);
    double p_none = 1, p_path = 1;
    for (int paths = 0; paths < MOST_PATHS && p_none >= negligible && p_path > 0; paths++) {
        p_path = take_path(joining, basin);
        p_none *= 1 - p_path;
    }
    return p_none;
}

static void join(Joining *joining, int basin) {
    const Problem *problem = joining->problem;
    if (joining->basins[basin].joined)
        return;
    joining->basins[basin].joined = true;
    joining->basins[basin].p_no_step = 0;
    for (int i = problem->first_crossing[basin]; i < problem->first_crossing[basin + 1]; i++)
        joining->basins[problem->crossings[i].to].p_no_step *=
            chances_of_crossing(problem, problem->crossings[i]).blocked;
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
    TargetSet left = problem_reachable(problem, &joining.used);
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
