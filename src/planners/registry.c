#include <string.h>

#include "base/file.h"
#include "planners/kinds.h"

enum { MOST_NAME_BYTES = 100 };

static const PlannerKind *const built_in[] = {
    &pcctp_planner,          &tsp_planner,    &greedy_planner,
    &cyclic_routing_planner, &aostar_planner, &hindsight_optimisation_planner,
    &rollout_planner,
};

static const PlannerKind *nearest_built_in(const char *name) {
    const PlannerKind *nearest = built_in[0];
    for (int i = 1; i < COUNT_OF(built_in); i++)
        if (string_distance(name, built_in[i]->name) < string_distance(name, nearest->name))
            nearest = built_in[i];
    return nearest;
}

/* A spec is "NAME" or "NAME:ARGUMENT" for a built-in planner, and else a file or a command. */
static Status find_kind(Planner *planner, const char *spec, const char **argument, Error *error) {
    size_t length = strcspn(spec, ":");
    const char *name = arena_format(&planner->arena, "%.*s", (int)length, spec);
    if (!name)
        return FAIL_NO_MEMORY(error);
    const PlannerKind *nearest = nearest_built_in(name);
    bool known = strcmp(name, nearest->name) == 0;
    const char *ending = strchr(name, '@');
    if (ending && !strpbrk(name, "/ ") && !file_exists(spec))
        return planner_entry_refuse_ending(ending, error);
    if (!known && !strpbrk(name, "./ "))
        return FAIL(error, PCCTP_BAD_INPUT, "unknown planner '%s'; the nearest is '%s'", name,
                    nearest->name);
    bool hosted = plugin_is_named(spec) && planner->options->hosts_plugins;
    planner->kind = known ? nearest : hosted ? &hosted_planner : &outside_planner;
    *argument = known ? spec + length + (spec[length] == ':') : spec;
    if (**argument && !planner->kind->takes_argument)
        return FAIL(error, PCCTP_BAD_INPUT, "planner '%s' takes nothing after a colon", name);
    return PCCTP_OK;
}

/* Without a label, a file gives its name: "dir/mine.so" is "mine". */
static char *default_name(Planner *planner, const char *spec, const char *argument) {
    const char *stem = argument + strlen(argument);
    while (stem > argument && !strchr("/ ", stem[-1]))
        stem--;
    return arena_format(&planner->arena, "%.*s%.*s%s", (int)(argument - spec), spec,
                        (int)strcspn(stem, ".'"), stem, planner->entry.endings);
}

/* Reports compare planners with "pcctp" and "tsp" by name, so a name must mean what it says. */
static Status check_name(const Planner *planner, const char *entry, Error *error) {
    if (!planner->name)
        return FAIL_NO_MEMORY(error);
    if (!*planner->name || strlen(planner->name) > MOST_NAME_BYTES)
        return FAIL(error, PCCTP_BAD_INPUT, "'%s' needs a name of 1 to %d bytes, as in NAME=...",
                    entry, MOST_NAME_BYTES);
    const PlannerKind *nearest = nearest_built_in(planner->name);
    if ((nearest != planner->kind || *planner->entry.endings) &&
        strcmp(nearest->name, planner->name) == 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "'%s' is a built-in planner's name; give '%s' another, as in NAME=...",
                    planner->name, entry);
    return PCCTP_OK;
}

static Status take_entry(Planner *planner, const char *text, Error *error) {
    PlannerEntry *entry = &planner->entry;
    *entry = (PlannerEntry){.solver = *planner->solver_options, .options = *planner->options};
    TRY(planner_entry_parse(text, entry, &planner->arena, error));
    if (entry->sets_solver)
        planner->solver_options = &entry->solver;
    if (entry->sets_options)
        planner->options = &entry->options;
    return PCCTP_OK;
}

/* A limit that changes nothing would pass for a finding. */
static Status check_limits(const Planner *planner, const char *entry, Error *error) {
    if (planner->entry.sets_solver && planner->kind->decide != planner_follow_policy)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "'%s' makes no search, so the solver's limits do not bind it", entry);
    if (planner->entry.sets_options && planner->kind != &outside_planner)
        return FAIL(error, PCCTP_BAD_INPUT, "'%s' is no outside planner, so it has no time-out",
                    entry);
    return PCCTP_OK;
}

Status planner_open(const char *entry, const SolverOptions *solver_options,
                    const PlannerOptions *options, Planner *planner, Error *error) {
    *planner = (Planner){.solver_options = solver_options, .options = options};
    TRY(take_entry(planner, entry, error));
    const char *label = planner->entry.label, *spec = planner->entry.spec, *argument = "";
    TRY(find_kind(planner, spec, &argument, error));
    planner->name =
        label ? arena_format(&planner->arena, "%s", label) : default_name(planner, spec, argument);
    TRY(check_name(planner, entry, error));
    TRY(check_limits(planner, entry, error));
    return planner->kind->open ? planner->kind->open(planner, argument, error) : PCCTP_OK;
}

Status planner_open_callbacks(const char *entry, Plugin callbacks,
                              const SolverOptions *solver_options, const PlannerOptions *options,
                              Planner *planner, Error *error) {
    *planner = (Planner){.kind = &hosted_planner,
                         .solver_options = solver_options,
                         .options = options,
                         .plugin = callbacks};
    TRY(take_entry(planner, entry, error));
    planner->name = arena_format(&planner->arena, "%s", entry);
    TRY(check_name(planner, entry, error));
    TRY(check_limits(planner, entry, error));
    return hosted_planner.open(planner, NULL, error);
}

Status planner_add_file(Planner *planner, const char *path, Error *error) {
    const char *copy = arena_format(&planner->arena, "%s", path);
    return copy && ARRAY_PUSH(&planner->files, copy) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static void release_finder(Planner *planner) {
    tour_finder_free(planner->finder);
    planner->finder = NULL;
    planner->routes = NULL;
}

Status planner_prepare(Planner *planner, const Problem *problem, Stop stop, Error *error) {
    planner_release(planner);
    planner->expansions = 0;
    planner->problem = problem;
    planner->stop = stop;
    TourStyle style = tour_style_optimistic(problem, planner_budget(planner).bytes);
    planner->heuristic_tours = planner->kind->follows_tours && !style.exact;
    if (!planner->kind->finds_own_tours) {
        TRY(tour_finder_create(problem, style, &planner->finder, error));
        planner->routes = tour_finder_routes(planner->finder);
    }
    Status status = planner->kind->prepare ? planner->kind->prepare(planner, error) : PCCTP_OK;
    planner->accused = false;
    if (status != PCCTP_OK || !planner->policy)
        return status;
    release_finder(planner);
    return follower_init(&planner->follower, problem, planner->policy, error);
}

void planner_release(Planner *planner) {
    if (planner->kind && planner->kind->release)
        planner->kind->release(planner);
    release_finder(planner);
    follower_free(&planner->follower);
    policy_free(planner->policy);
    planner->policy = NULL;
}

void planner_close(Planner *planner) {
    if (planner->kind && planner->kind->close)
        planner->kind->close(planner);
    planner_release(planner);
    free(planner->files.items);
    arena_free(&planner->arena);
    *planner = (Planner){0};
}
