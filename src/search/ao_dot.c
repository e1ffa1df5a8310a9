#include "search/ao_dot.h"

#include "base/escape.h"

/* Past these the picture would be unreadable; what is left out is counted in its place. */
enum { MOST_NODES = 400, MOST_RIVALS = 3 };

typedef enum { IN_POLICY, EXPANDED, CUT_SHORT } Role;

/* Light enough for black text, and of different lightness for colour-blind readers. */
static const char *const colours[] = {"#74c69d", "#fff3b0", "#f4978e"};

typedef struct {
    const AoTree *tree;
    Text *out;
    int drawn;
} Drawing;

/* The paper's label (a, S, I), then the cost to go. */
static int draw_node(Drawing *drawing, SearchState state, uint32_t visited, double cost_m,
                     const char *shape, Role role) {
    const Problem *problem = drawing->tree->places->problem;
    Text *out = drawing->out;
    text_format(out, "  n%d [shape=%s, fillcolor=\"%s\", label=\"", drawing->drawn, shape,
                colours[role]);
    escape_dot(out, graph_node_label(problem->graph, state.node));
    text_add(out, ", {");
    while (visited) {
        escape_dot(out, graph_node_label(problem->graph, problem->targets[set_pop(&visited)]));
        text_add(out, visited ? ", " : "");
    }
    text_add(out, "}, ");
    State wide;
    places_widen(drawing->tree->places, state, &wide);
    for (int i = 0; i < problem->stochastic_count; i++)
        text_add(out, edges_has(&wide.known.open, i)      ? "T"
                      : edges_has(&wide.known.blocked, i) ? "U"
                                                          : "A");
    text_format(out, "\\nf = %.1f\"];\n", cost_m);
    return drawing->drawn++;
}

static Role arc_role(const AoTree *tree, const AndNode *arc) {
    for (int outcome = 0; outcome < action_outcomes(arc->action); outcome++)
        if (tree->or_nodes.items[arc->outcome[outcome]].arc_count > 0)
            return EXPANDED;
    return CUT_SHORT;
}

static int draw_or_node(Drawing *drawing, int index, uint32_t visited, bool in_policy);

static void draw_arc(Drawing *drawing, int parent, SearchState state, uint32_t visited,
                     const AndNode *arc, bool in_policy) {
    const Places *places = drawing->tree->places;
    Action action = arc->action;
    visited |= arc->visiting;
    if (action.attempt == NO_ATTEMPT) {
        int leaf = draw_or_node(drawing, arc->outcome[0], visited, in_policy);
        text_format(drawing->out, "  n%d -> n%d [label=\" %.1f\"];\n", parent, leaf, action.cost_m);
        return;
    }
    const Passage *passage = &places->passages[action.attempt];
    double approach_m = action.cost_m - passage->length_m;
    state.node = places->node_of[action.place];
    int event =
        draw_node(drawing, state, visited, ao_tree_arc_cost_m(drawing->tree, arc) - approach_m,
                  "ellipse", in_policy ? IN_POLICY : arc_role(drawing->tree, arc));
    text_format(drawing->out, "  n%d -> n%d [label=\" %.1f\"];\n", parent, event, approach_m);
    for (int outcome = 0; outcome < 2; outcome++) {
        int node = drawing->tree->or_nodes.items[arc->outcome[outcome]].state.node;
        int child = draw_or_node(drawing, arc->outcome[outcome],
                                 visited | places_target_bit(places, node), in_policy);
        text_format(drawing->out, "  n%d -> n%d [label=\" %.1f\\n %s, p = %.3g\"];\n", event, child,
                    passage->length_m, outcome ? "blocked" : "open",
                    action_chance(action, outcome));
    }
}

/* The cheapest arc of a node that is not among those already drawn. */
static int next_rival(const AoTree *tree, const OrNode *node, const int *drawn, int drawn_count) {
    int rival = -1;
    double rival_m = INFINITY;
    for (int i = node->first_arc; i < node->first_arc + node->arc_count; i++) {
        bool fresh = true;
        for (int j = 0; j < drawn_count; j++)
            fresh &= drawn[j] != i;
        double cost_m = ao_tree_arc_cost_m(tree, &tree->and_nodes.items[i]);
        if (fresh && (rival < 0 || cost_m < rival_m)) {
            rival = i;
            rival_m = cost_m;
        }
    }
    return rival;
}

static int draw_or_node(Drawing *drawing, int index, uint32_t visited, bool in_policy) {
    const AoTree *tree = drawing->tree;
    const OrNode *node = &tree->or_nodes.items[index];
    Role role = in_policy ? IN_POLICY : node->arc_count > 0 ? EXPANDED : CUT_SHORT;
    int drawn = draw_node(drawing, node->state, visited, node->cost_to_go_m, "box", role);
    int arcs[1 + MOST_RIVALS] = {node->best_arc}, shown = 0;
    for (; shown < node->arc_count && shown <= MOST_RIVALS; shown++) {
        /* Rivals stop early, to leave room for the rest of the policy. */
        if (drawing->drawn >= (in_policy && shown == 0 ? MOST_NODES : MOST_NODES / 4))
            break;
        if (shown > 0)
            arcs[shown] = next_rival(tree, node, arcs, shown);
        draw_arc(drawing, drawn, node->state, visited, &tree->and_nodes.items[arcs[shown]],
                 in_policy && shown == 0);
    }
    if (shown < node->arc_count)
        text_format(drawing->out,
                    "  more%d [shape=plaintext, style=solid, label=\"%d more\"];\n"
                    "  n%d -> more%d [style=dotted];\n",
                    drawn, node->arc_count - shown, drawn, drawn);
    return drawn;
}

void ao_tree_write_dot(const AoTree *tree, Text *out) {
    bool solved = tree->or_nodes.items[0].solved;
    text_format(out,
                "digraph ao_tree {\n"
                "  graph [fontname=\"sans-serif\", fontsize=11, label=\"\\n"
                "Boxes are OR nodes and ellipses AND nodes: node, {targets visited}, edges "
                "(Ambiguous, Traversable, Untraversable). Lengths in m.\\n"
                "Green: the final policy. Yellow: also expanded. Red: terminated early. "
                "%ld expansions.%s%s\"];\n"
                "  node [style=filled, fontname=\"sans-serif\", fontsize=11];\n"
                "  edge [fontname=\"sans-serif\", fontsize=10];\n",
                tree->expansions, solved ? "" : " The search was cut off by its limits.",
                tree->places->problem->graph->simulated ? " Simulated data." : "");
    Drawing drawing = {.tree = tree, .out = out};
    draw_or_node(&drawing, 0, 0, solved);
    text_add(out, "}\n");
}
