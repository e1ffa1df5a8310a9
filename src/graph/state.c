/* The rules by which a State changes, as problem.h declares them. */
#include <string.h>

#include "graph/problem.h"

void problem_first_state(const Problem *problem, State *state) {
    *state = (State){.node = problem->graph->start};
    state->remaining = problem_reachable(problem, &state->known.blocked);
}

/* Returns whether it may cut a target off. */
static bool note(const Problem *problem, Knowledge *known, int index, bool blocked) {
    bits_add(blocked ? known->blocked.words : known->open.words, index);
    return blocked && problem->stochastic[index].basins[0] != problem->stochastic[index].basins[1];
}

/* Notes the edges of a cause that can now turn out only one way. Returns as `note` does. */
static bool infer(const Problem *problem, Knowledge *known, int cause) {
    const Causes *causes = &problem->causes;
    bool cuts = false, inferred = false;
    for (int index = 0; index < problem->stochastic_count; index++) {
        const Dependence *edge = causes->of[index];
        if (!edge || edge->cause != cause || knowledge_has(known, index))
            continue;
        bool may_open = belief_allows(causes, &known->belief, edge, false);
        if (may_open && belief_allows(causes, &known->belief, edge, true))
            continue;
        cuts |= note(problem, known, index, !may_open);
        inferred = true;
    }
    problem_spend(problem, 4 * problem->stochastic_count);
    known->news_count += inferred;
    return cuts;
}

void state_learn(const Problem *problem, State *state, int index, bool blocked) {
    Knowledge *known = &state->known;
    bool cuts = note(problem, known, index, blocked);
    known->failure_count += blocked;
    known->news_count += blocked;
    const Dependence *edge = causes_of(&problem->causes, index);
    problem_spend(problem, 5 * problem->causes.state_count);
    if (edge && belief_observe(&problem->causes, &known->belief, edge, blocked))
        cuts |= infer(problem, known, edge->cause);
    if (cuts && targets_any(state->remaining))
        state->remaining =
            targets_in_both(state->remaining, problem_reachable(problem, &known->blocked));
}

void state_cross(const Problem *problem, State *state, int edge) {
    state->node = edge_other_end(&problem->graph->edges.items[edge], state->node);
    if (problem->target_at[state->node] != NO_TARGET)
        bits_remove(state->remaining.words, problem->target_at[state->node]);
    if (state_is_ambiguous(problem, state, edge))
        state_learn(problem, state, problem->stochastic_of[edge], false);
}

void state_block(const Problem *problem, State *state, int edge) {
    if (state_is_ambiguous(problem, state, edge))
        state_learn(problem, state, problem->stochastic_of[edge], true);
}

void state_copy(const Problem *problem, State *to, const State *from) {
    size_t bytes = sizeof(uint64_t) * problem->edge_words;
    to->node = from->node;
    to->remaining = from->remaining;
    to->known.failure_count = from->known.failure_count;
    to->known.news_count = from->known.news_count;
    belief_copy(&problem->causes, &to->known.belief, &from->known.belief);
    memcpy(to->known.open.words, from->known.open.words, bytes);
    memcpy(to->known.blocked.words, from->known.blocked.words, bytes);
}

Key state_key(const Problem *problem, const State *state) {
    Key key = key_with((Key){0}, (uint64_t)state->node);
    for (int word = 0; word < WORDS_FOR(problem->target_count); word++)
        key = key_with(key, state->remaining.words[word]);
    for (int word = 0; word < problem->edge_words; word++)
        key = key_with(key_with(key, state->known.open.words[word]),
                       state->known.blocked.words[word]);
    problem_spend(problem, 10 + 10 * problem->edge_words);
    return key;
}

void problem_describe_edge(const Problem *problem, int edge, Text *out) {
    const Graph *graph = problem->graph;
    text_format(out, "%s-%s", graph_node_label(graph, graph->edges.items[edge].u),
                graph_node_label(graph, graph->edges.items[edge].v));
}

void problem_describe_edges(const Problem *problem, const EdgeSet *edges, Text *out) {
    const char *separator = "";
    FOR_EACH_EDGE (index, problem, edges) {
        text_add(out, separator);
        problem_describe_edge(problem, problem->stochastic[index].edge, out);
        separator = ", ";
    }
    text_add(out, *separator ? "" : "none");
}

void problem_describe_state(const Problem *problem, const State *state, Text *out) {
    text_format(out, "at %s; targets left: ", graph_node_label(problem->graph, state->node));
    const char *separator = "";
    FOR_EACH_TARGET (target, state->remaining) {
        text_format(out, "%s%s", separator,
                    graph_node_label(problem->graph, problem->targets[target]));
        separator = ", ";
    }
    text_format(out, "%s; open: ", *separator ? "" : "none");
    problem_describe_edges(problem, &state->known.open, out);
    text_add(out, "; blocked: ");
    problem_describe_edges(problem, &state->known.blocked, out);
}
