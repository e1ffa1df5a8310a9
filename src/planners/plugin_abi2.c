#define PCCTP_PLUGIN_ABI 2
#include <pcctp/plugin.h>

#include <string.h>

#include "base/hash.h"
#include "graph/world_model.h"
#include "planners/plugin_abi.h"

typedef struct {
    pcctp_problem problem; /* first, so that helpers can find the session from it */
    const pcctp_plugin *entry;
    const Problem *indexed;
    TourFinder *finder;
    pcctp_cause causes[MOST_CAUSES];

    /* Of the call in progress. */
    State state;
    pcctp_state shown;
    PluginMemory *memory; /* NULL unless it is `decide` */
    bool failed;
    Error reason;
    bool remaining[MOST_TARGETS], *open, *blocked, *not_open;
    const double *posterior[MOST_CAUSES];

    Knowledge closed;   /* of the latest question */
    pcctp_edge edges[]; /* and after them the three sets of edges */
} Session;

static Session *session_of(const pcctp_problem *problem) {
    return (Session *)problem;
}

static bool is_node(const Session *session, int node) {
    return node >= 0 && node < session->problem.node_count;
}

static const Knowledge *without(Session *session, const bool *closed) {
    if (closed == session->blocked)
        return &session->state.known;
    const Problem *problem = session->indexed;
    uint64_t *words = session->closed.blocked.words;
    memset(words, 0, sizeof *words * problem->edge_words);
    for (int i = 0; closed && i < problem->stochastic_count; i++)
        words[i / 64] |= (uint64_t)closed[problem->stochastic[i].edge] << i % 64;
    return &session->closed;
}

static TargetSet pack_targets(const Session *session, const bool *targets) {
    TargetSet set = {0};
    for (int i = 0; i < session->problem.target_count; i++)
        if (targets[i])
            bits_add(set.words, i);
    return set;
}

static void unpack_targets(const Session *session, TargetSet set, bool *targets) {
    for (int i = 0; i < session->problem.target_count; i++)
        targets[i] = targets_has(set, i);
}

static double p_blocked(const pcctp_problem *problem, int edge) {
    const Session *session = session_of(problem);
    if (edge < 0 || edge >= problem->edge_count)
        return 1;
    int index = session->indexed->stochastic_of[edge];
    return index == NOT_STOCHASTIC
               ? session->edges[edge].p_blocked
               : world_chances(session->indexed, &session->state.known, index).blocked;
}

static double distance_m(const pcctp_problem *problem, const bool *closed, int from, int to) {
    Session *session = session_of(problem);
    if (!is_node(session, from) || !is_node(session, to))
        return INFINITY;
    return route_distance_m(tour_finder_routes(session->finder), without(session, closed), from,
                            to);
}

static int next_edge(const pcctp_problem *problem, const bool *closed, int from, int to) {
    Session *session = session_of(problem);
    if (!is_node(session, from) || !is_node(session, to))
        return PCCTP_NO_EDGE;
    return route_next_edge(tour_finder_routes(session->finder), without(session, closed), from, to);
}

static void reachable(const pcctp_problem *problem, const bool *closed, bool *targets) {
    Session *session = session_of(problem);
    unpack_targets(session, problem_reachable(session->indexed, &without(session, closed)->blocked),
                   targets);
}

static double tour_m(const pcctp_problem *problem, const bool *closed, int from,
                     const bool *targets) {
    Session *session = session_of(problem);
    if (!is_node(session, from))
        return INFINITY;
    return tour_length_m(session->finder, without(session, closed), from,
                         pack_targets(session, targets));
}

/* Whether the order lists all these targets. It came over the protocol, so it may be anything. */
static bool order_covers(const Problem *problem, const TargetOrder *order, TargetSet targets) {
    TargetSet listed = {0};
    for (int i = 0; i < order->count && i < problem->target_count; i++)
        if (order->targets[i] < problem->target_count)
            bits_add(listed.words, order->targets[i]);
    return targets_count(listed) == order->count &&
           targets_count(targets_in_both(listed, targets)) == targets_count(targets);
}

static int goal_by_kept_order(Session *session, const Knowledge *closed, TargetSet targets) {
    const Problem *problem = session->indexed;
    PluginMemory *memory = session->memory;
    TargetOrder *order = &memory->order;
    uint64_t hash =
        hash_bytes(1, closed->blocked.words, sizeof(uint64_t) * problem->edge_words) | 1;
    if (!order_covers(problem, order, targets))
        order->count = 0;
    if (order->count == 0 || hash != memory->closed_hash)
        tour_find(session->finder, closed, session->state.node, targets, 0, order);
    memory->closed_hash = hash;
    return tour_order_goal(problem, order, targets);
}

static int goal(const pcctp_problem *problem, const bool *closed, int from, const bool *targets) {
    Session *session = session_of(problem);
    if (!is_node(session, from))
        return problem->start;
    const Knowledge *known = without(session, closed);
    TargetSet set = pack_targets(session, targets);
    if (!problem->exact_tours && session->memory && from == session->state.node &&
        tour_exists(session->finder, known, from, set))
        return goal_by_kept_order(session, known, set);
    return tour_goal(session->finder, known, from, set);
}

static int give_up(const pcctp_problem *problem, const char *reason) {
    Session *session = session_of(problem);
    session->failed = true;
    error_set(&session->reason, "%s", reason ? reason : "no reason");
    return PCCTP_NO_EDGE;
}

static void describe_graph(Session *session) {
    const Problem *problem = session->indexed;
    for (int i = 0; i < problem->causes.count; i++) {
        const Cause *cause = &problem->graph->causes.items[i];
        session->causes[i] = (pcctp_cause){cause->name, cause->state_count, cause->weights};
    }
    for (int i = 0; i < problem->graph->edges.count; i++) {
        const Edge *edge = &problem->graph->edges.items[i];
        bool tied = edge->p_given && edge_is_stochastic(edge);
        session->edges[i] = (pcctp_edge){.u = edge->u,
                                         .v = edge->v,
                                         .length_m = edge->length_m,
                                         .p_blocked = edge->p_blocked,
                                         .cause = tied ? edge->cause : PCCTP_NO_CAUSE,
                                         .p_given = tied ? edge->p_given : NULL};
        session->open[i] = edge->p_blocked == 0;
        session->blocked[i] = edge->p_blocked == 1;
        session->not_open[i] = !session->open[i];
    }
}

static void *create(const Plugin *plugin, TourFinder *finder) {
    const Problem *problem = tour_finder_problem(finder);
    int edge_count = problem->graph->edges.count;
    Session *session =
        calloc(1, sizeof *session + (sizeof(pcctp_edge) + 3 * sizeof(bool)) * edge_count);
    if (!session)
        return NULL;
    session->entry = plugin->entry;
    session->indexed = problem;
    session->finder = finder;
    session->open = (bool *)(session->edges + edge_count);
    session->blocked = session->open + edge_count;
    session->not_open = session->blocked + edge_count;
    session->problem = (pcctp_problem){.node_count = problem->graph->nodes.count,
                                       .edge_count = edge_count,
                                       .target_count = problem->target_count,
                                       .cause_count = problem->causes.count,
                                       .start = problem->graph->start,
                                       .edges = session->edges,
                                       .targets = problem->targets,
                                       .causes = session->causes,
                                       .user = plugin->user,
                                       .p_blocked = p_blocked,
                                       .distance_m = distance_m,
                                       .next_edge = next_edge,
                                       .reachable = reachable,
                                       .tour_m = tour_m,
                                       .tour_goal = goal,
                                       .exact_tours = tour_finder_style(finder).exact,
                                       .give_up = give_up};
    describe_graph(session);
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

static const pcctp_state *show(Session *session, const State *state, PluginMemory *memory) {
    const Problem *problem = session->indexed;
    session->memory = memory;
    state_copy(problem, &session->state, state);
    unpack_targets(session, state->remaining, session->remaining);
    for (int i = 0; i < problem->stochastic_count; i++) {
        int edge = problem->stochastic[i].edge;
        session->open[edge] = edges_has(&state->known.open, i);
        session->blocked[edge] = edges_has(&state->known.blocked, i);
        session->not_open[edge] = !session->open[edge];
    }
    for (int i = 0; i < problem->causes.count; i++)
        session->posterior[i] = belief_weights(&problem->causes, &session->state.known.belief, i);
    session->shown = (pcctp_state){state->node,      session->remaining, session->open,
                                   session->blocked, session->not_open,  session->posterior};
    return &session->shown;
}

static const pcctp_state *show_for_decision(Session *session, const State *state,
                                            PluginMemory *memory) {
    int known_count = 0;
    for (int word = 0; word < session->indexed->edge_words; word++)
        known_count += set_size(state->known.open.words[word] | state->known.blocked.words[word]);
    /* A move attempts one edge at most, so any more were inferred, which is news to `tsp`. */
    if (known_count - 1 > memory->known_count)
        memory->closed_hash = 0;
    memory->known_count = session->problem.exact_tours ? 0 : known_count;
    return show(session, state, memory);
}

PluginView plugin_abi2_show(PluginSession *session, const State *state, PluginMemory *memory) {
    return (PluginView){session->own, show_for_decision(session->own, state, memory)};
}

static Status decide(void *own, const State *state, PluginMemory *memory, int *edge, Error *error) {
    Session *session = own;
    session->failed = false;
    *edge = session->entry->decide(&session->problem, show_for_decision(session, state, memory),
                                   memory->own);
    session->memory = NULL;
    return session->failed ? FAIL(error, PCCTP_PLANNER_FAILED, "%s", session->reason.message)
                           : PCCTP_OK;
}

static double bound_m(void *own, const State *state) {
    Session *session = own;
    return session->entry->bound_m(&session->problem, show(session, state, NULL));
}

const PluginAbi plugin_abi2 = {create, begin, end, decide, bound_m};
