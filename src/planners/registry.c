#include <string.h>

#include "planners/kinds.h"

static const PlannerKind *const built_in[] = {
    &pcctp_planner,
    &tsp_planner,
    &greedy_planner,
    &cyclic_routing_planner,
};

static Status find_built_in(const char *name, const PlannerKind **kind, Error *error) {
    const PlannerKind *nearest = built_in[0];
    for (int i = 1; i < COUNT_OF(built_in); i++)
        if (string_distance(name, built_in[i]->name) < string_distance(name, nearest->name))
            nearest = built_in[i];
    if (strcmp(name, nearest->name) != 0)
        return FAIL(error, PCCTP_BAD_INPUT, "unknown planner '%s'; the nearest is '%s'", name,
                    nearest->name);
    *kind = nearest;
    return PCCTP_OK;
}

Status planner_open(const char *entry, const SolverOptions *solver_options,
                    const PlannerOptions *options, Planner *planner, Error *error) {
    *planner = (Planner){.solver_options = solver_options, .options = options};
    const char *equals = strchr(entry, '=');
    planner->name = equals ? strndup(entry, equals - entry) : strdup(entry);
    if (!planner->name)
        return FAIL_NO_MEMORY(error);
    TRY(find_built_in(equals ? equals + 1 : entry, &planner->kind, error));
    return planner->kind->open ? planner->kind->open(planner, "", error) : PCCTP_OK;
}

Status planner_prepare(Planner *planner, Chart *chart, Stop stop, Error *error) {
    policy_free(planner->policy);
    planner->policy = NULL;
    planner->expansions = 0;
    planner->chart = chart;
    planner->problem = chart_problem(chart);
    return planner->kind->prepare ? planner->kind->prepare(planner, stop, error) : PCCTP_OK;
}

void planner_close(Planner *planner) {
    if (planner->kind && planner->kind->close)
        planner->kind->close(planner);
    policy_free(planner->policy);
    free(planner->name);
    *planner = (Planner){0};
}
