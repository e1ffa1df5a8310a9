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
    Budget half = budget_start(planner->solver_options, 1, planner->stop);
    half.bytes /= 2;
    Heuristic heuristic = {0};
    Status status = bound_source_make(source, planner->finder, half, &heuristic, error);
    if (status == PCCTP_OK)
        status = aostar_solve(planner->finder, heuristic, source->built_in, half, &planner->policy,
                              &planner->expansions, error);
    heuristic_free(&heuristic);
    return status;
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
