#include <string.h>

#include "base/file.h"
#include "planners/kinds.h"

enum { MOST_NAME_BYTES = 100 };

static const PlannerKind *const built_in[] = {
    &pcctp_planner,          &tsp_planner,    &greedy_planner,
    &cyclic_routing_planner, &aostar_planner, &hindsight_optimisation_planner,
    &rollout_planner,
};

static const char *const model_endings[] = {"", "@independent", "@forecast"};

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
                        (int)strcspn(stem, ".'"), stem, model_endings[planner->model]);
}

/* Reports compare planners with "pcctp" and "tsp" by name, so a name must mean what it says. */
static Status check_name(const Planner *planner, const char *entry, Error *error) {
    if (!planner->name)
        return FAIL_NO_MEMORY(error);
    if (!*planner->name || strlen(planner->name) > MOST_NAME_BYTES)
        return FAIL(error, PCCTP_BAD_INPUT, "'%s' needs a name of 1 to %d bytes, as in NAME=...",
                    entry, MOST_NAME_BYTES);
    const PlannerKind *nearest = nearest_built_in(planner->name);
    if ((nearest != planner->kind || planner->model != MODEL_TRUE) &&
        strcmp(nearest->name, planner->name) == 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "'%s' is a built-in planner's name; give '%s' another, as in NAME=...",
                    planner->name, entry);
    return PCCTP_OK;
}

/* Returns the spec without the ending that names a model, or NULL if memory runs out. */
static const char *take_model(Planner *planner, const char *spec) {
    const char *ending = strrchr(spec, '@');
    for (PlannerModel model = MODEL_INDEPENDENT;
         ending && !file_exists(spec) && model <= MODEL_FORECAST; model++)
        planner->model = strcmp(ending, model_endings[model]) == 0 ? model : planner->model;
    return arena_format(&planner->arena, "%.*s",
                        (int)(strlen(spec) - strlen(model_endings[planner->model])), spec);
}

Status planner_open(const char *entry, const SolverOptions *solver_options,
                    const PlannerOptions *options, Planner *planner, Error *error) {
    *planner = (Planner){.solver_options = solver_options, .options = options};
    /* A label may begin with '=', and a command's own "--key=value" is not one. */
    const char *equals = *entry ? strchr(entry + 1, '=') : NULL;
    if (equals && memmem(entry, equals - entry, " -", 2))
        equals = NULL;
    const char *spec = take_model(planner, equals ? equals + 1 : entry), *argument;
    if (!spec)
        return FAIL_NO_MEMORY(error);
    TRY(find_kind(planner, spec, &argument, error));
    planner->name = equals ? arena_format(&planner->arena, "%.*s", (int)(equals - entry), entry)
                           : default_name(planner, spec, argument);
    TRY(check_name(planner, entry, error));
    return planner->kind->open ? planner->kind->open(planner, argument, error) : PCCTP_OK;
}

Status planner_open_callbacks(const char *entry, Plugin callbacks,
                              const SolverOptions *solver_options, const PlannerOptions *options,
                              Planner *planner, Error *error) {
    *planner = (Planner){.kind = &hosted_planner,
                         .solver_options = solver_options,
                         .options = options,
                         .plugin = callbacks};
    if (!take_model(planner, entry))
        return FAIL_NO_MEMORY(error);
    planner->name = arena_format(&planner->arena, "%s", entry);
    TRY(check_name(planner, entry, error));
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
    TRY(tour_finder_create(problem, style, &planner->finder, error));
    planner->routes = tour_finder_routes(planner->finder);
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
