#include <pcctp/plugin.h>

#include "planners/plugin_abi.h"

typedef struct {
    pcctp_problem problem; /* first, so that helpers can find the session from it */
    const pcctp_plugin *entry;
    TourFinder *finder;
    Knowledge closed; /* of the latest question */
    pcctp_edge edges[];
} Session;

static TourFinder *finder_of(const pcctp_problem *problem) {
    return ((const Session *)problem)->finder;
}

static const Knowledge *without(const pcctp_problem *problem, pcctp_set closed) {
    Knowledge *known = &((Session *)problem)->closed;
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

static void *create(const Plugin *plugin, TourFinder *finder) {
    const Problem *problem = tour_finder_problem(finder);
    const Graph *graph = problem->graph;
    Session *session = calloc(1, sizeof *session + sizeof(pcctp_edge) * graph->edges.count);
    if (!session)
        return NULL;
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
    return session;
}

static int begin(void *own) {
    Session *session = own;
    return session->entry->begin ? session->entry->begin(&session->problem) : 0;
}

static void end(void *own) {
    Session *session = own;
    if (session->entry->end)
        session->entry->end(&session->problem);
}

static pcctp_state public_state(const State *state) {
    return (pcctp_state){state->node, (pcctp_set)state->remaining.words[0],
                         (pcctp_set)state->known.open.words[0],
                         (pcctp_set)state->known.blocked.words[0]};
}

static Status decide(void *own, const State *state, PluginMemory *memory, int *edge, Error *error) {
    (void)error;
    Session *session = own;
    pcctp_state shown = public_state(state);
    *edge = session->entry->decide(&session->problem, &shown, memory->own);
    return PCCTP_OK;
}

static double bound_m(void *own, const State *state) {
    Session *session = own;
    pcctp_state shown = public_state(state);
    return session->entry->bound_m(&session->problem, &shown);
}

const PluginAbi plugin_abi1 = {create, begin, end, decide, bound_m};
