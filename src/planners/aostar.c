/* The paper's AO*, as "aostar" or "aostar:BOUND". */
#include "search/aostar.h"

#include "planners/bound_source.h"
#include "planners/kinds.h"

static Status open_planner(Planner *planner, const char *argument, Error *error) {
    planner->own = ARENA_NEW(&planner->arena, BoundSource, 1);
    if (!planner->own)
        return FAIL_NO_MEMORY(error);
    if (plugin_is_named(argument))
        TRY(planner_add_file(planner, argument, error));
    return bound_source_open(*argument ? argument : "critical", planner->own, error);
}

static Status prepare(Planner *planner, Error *error) {
    const BoundSource *source = planner->own;
    TRY(plugin_check_width(source->plugin.abi, planner->problem, error));
    return aostar_solve(planner->finder,
                        (HeuristicSource){bound_source_make, source, source->built_in},
                        planner_budget(planner), &planner->policy, &planner->expansions, error);
}

static void close_planner(Planner *planner) {
    if (planner->own)
        bound_source_close(planner->own);
}

const PlannerKind aostar_planner = {.name = "aostar",
                                    .takes_argument = true,
                                    .open = open_planner,
                                    .prepare = prepare,
                                    .decide = planner_follow_policy,
                                    .close = close_planner};
