#include "planners/plugin.h"

#include <dlfcn.h>
#include <string.h>

struct PluginSession {
    pcctp_problem problem; /* first, so that helpers can find the session from it */
    const pcctp_plugin *entry;
    TourFinder *finder;
    Knowledge closed; /* of the latest question */
    pcctp_edge edges[];
};

bool plugin_is_named(const char *name) {
    const char *extension = strrchr(name, '.');
    return extension && strcmp(extension, ".so") == 0;
}

Status plugin_open(const char *path, PluginRole role, Plugin *plugin, Error *error) {
    *plugin = (Plugin){0};
    /* Without a slash, dlopen would search the system's libraries. */
    Text located = {0};
    text_format(&located, "%s%s", strchr(path, '/') ? "" : "./", path);
    TRY(text_status(&located, error));
    plugin->library = dlopen(located.data, RTLD_NOW | RTLD_LOCAL);
    text_free(&located);
    if (!plugin->library)
        return FAIL(error, PCCTP_BAD_INPUT, "cannot load the plug-in: %s", dlerror());
    const pcctp_plugin *entry = plugin->entry = dlsym(plugin->library, "pcctp_plugin_entry");
    if (!entry)
        return FAIL(error, PCCTP_BAD_INPUT, "%s does not define pcctp_plugin_entry", path);
    if (entry->abi != PCCTP_PLUGIN_ABI)
        return FAIL(error, PCCTP_BAD_INPUT, "%s is built for plug-in ABI %d; this pcctp has %d",
                    path, entry->abi, PCCTP_PLUGIN_ABI);
    if (role == PLUGIN_PLANNER && !entry->decide)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no `decide`; name a bound as aostar:%s", path,
                    path);
    if (role == PLUGIN_BOUND && !entry->bound_m)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no `bound_m`", path);
    return PCCTP_OK;
}

void plugin_close(Plugin *plugin) {
    if (plugin->library)
        dlclose(plugin->library);
    *plugin = (Plugin){0};
}

static TourFinder *finder_of(const pcctp_problem *problem) {
    return ((const PluginSession *)problem)->finder;
}

static const Knowledge *without(const pcctp_problem *problem, pcctp_set closed) {
    Knowledge *known = &((PluginSession *)problem)->closed;
    int count = tour_finder_problem(finder_of(problem))->stochastic_count;
    known->blocked.words[0] = closed & (((uint64_t)1 << count) - 1);
    return known;
}

static bool is_node(const pcctp_problem *problem, int node) {
    return node >= 0 && node < problem->node_count;
}

static TargetSet only_targets(const pcctp_problem *problem, pcctp_set targets) {
    return (TargetSet){{targets & (bit(problem->target_count) - 1)}};
}

static double distance_m(const pcctp_problem *problem, pcctp_set closed, int from, int to) {
    bool valid = is_node(problem, from) && is_node(problem, to);
    return valid ? route_distance_m(tour_finder_routes(finder_of(problem)),
                                    without(problem, closed), from, to)
                 : INFINITY;
}

static int next_edge(const pcctp_problem *problem, pcctp_set closed, int from, int to) {
    bool valid = is_node(problem, from) && is_node(problem, to);
    return valid ? route_next_edge(tour_finder_routes(finder_of(problem)), without(problem, closed),
                                   from, to)
                 : PCCTP_NO_EDGE;
}

static pcctp_set reachable(const pcctp_problem *problem, pcctp_set closed) {
    return (pcctp_set)problem_reachable(tour_finder_problem(finder_of(problem)),
                                        &without(problem, closed)->blocked)
        .words[0];
}

static double tour_m(const pcctp_problem *problem, pcctp_set closed, int from, pcctp_set targets) {
    if (!is_node(problem, from))
        return INFINITY;
    return tour_length_m(finder_of(problem), without(problem, closed), from,
                         only_targets(problem, targets));
}

static int first_goal(const pcctp_problem *problem, pcctp_set closed, int from, pcctp_set targets) {
    if (!is_node(problem, from))
        return problem->start;
    return tour_goal(finder_of(problem), without(problem, closed), from,
                     only_targets(problem, targets));
}

Status plugin_session_create(const Plugin *plugin, TourFinder *finder, PluginSession **created,
                             Error *error) {
    const Problem *problem = tour_finder_problem(finder);
    const Graph *graph = problem->graph;
    *created = NULL;
    if (problem->target_count > MOST_TARGETS_FOR_EXACT_TOURS || problem->stochastic_count > 32)
        return FAIL(error, PCCTP_PLANNER_FAILED, "the graph is too wide for plug-in ABI 1");
    PluginSession *session = calloc(1, sizeof *session + sizeof(pcctp_edge) * graph->edges.count);
    if (!session)
        return FAIL_NO_MEMORY(error);
    session->entry = plugin->entry;
    session->finder = finder;
    session->problem = (pcctp_problem){.node_count = graph->nodes.count,
                                       .edge_count = graph->edges.count,
                                       .target_count = problem->target_count,
                                       .start = graph->start,
                                       .edges = session->edges,
                                       .targets = problem->targets,
                                       .distance_m = distance_m,
                                       .next_edge = next_edge,
                                       .reachable = reachable,
                                       .tour_m = tour_m,
                                       .tour_goal = first_goal};
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        session->edges[i] = (pcctp_edge){
            edge->u, edge->v, edge->length_m, edge->p_blocked,
            problem->stochastic_of[i] == NOT_STOCHASTIC ? 0 : bit(problem->stochastic_of[i])};
    }
    int refusal = plugin->entry->begin ? plugin->entry->begin(&session->problem) : 0;
    if (refusal) {
        free(session);
        return FAIL(error, PCCTP_PLANNER_FAILED, "the plug-in's `begin` returned %d", refusal);
    }
    *created = session;
    return PCCTP_OK;
}

void plugin_session_free(PluginSession *session) {
    if (session && session->entry->end)
        session->entry->end(&session->problem);
    free(session);
}

static pcctp_state public_state(const State *state) {
    return (pcctp_state){state->node, (pcctp_set)state->remaining.words[0],
                         (pcctp_set)state->known.open.words[0],
                         (pcctp_set)state->known.blocked.words[0]};
}

int plugin_decide(PluginSession *session, const State *state, void *memory) {
    pcctp_state shown = public_state(state);
    return session->entry->decide(&session->problem, &shown, memory);
}

double plugin_bound_m(PluginSession *session, const State *state) {
    pcctp_state shown = public_state(state);
    return session->entry->bound_m(&session->problem, &shown);
}
