#include "mission/describe.h"

#include "base/escape.h"
#include "water/record.h"

void describe_distance(double length_m, Text *out) {
    if (length_m < 999.5)
        text_format(out, "%.0f m", length_m);
    else
        text_format(out, "%.2f km", length_m / 1000);
}

void describe_duration(double time_s, Text *out) {
    double minutes = round(time_s / 60);
    double seconds = round(time_s);
    if (seconds < 120)
        text_format(out, "%.0f s", seconds);
    else if (seconds < 600)
        text_format(out, "%.0f min %02.0f s", floor(seconds / 60), fmod(seconds, 60));
    else if (minutes < 60)
        text_format(out, "%.0f min", minutes);
    else
        text_format(out, "%.0f h %02.0f min", floor(minutes / 60), fmod(minutes, 60));
}

void describe_chance(double chance, Text *out) {
    if (chance > 0 && chance <= 0.005)
        text_add(out, "<1%");
    else if (chance >= 0.995 && chance < 1 - 1e-12)
        text_add(out, ">99%");
    else
        text_format(out, "%.0f%%", 100 * chance);
}

const char *describe_edge_kind(const Edge *edge) {
    return edge->kind == EDGE_PINCH   ? "pinch point"
           : edge->kind == EDGE_WINDY ? "wind"
                                      : "uncertain";
}

void describe_leg(const Plan *plan, int leg, Text *out) {
    const Graph *graph = plan->graph;
    const Leg *described = &plan->policy->legs.items[leg];
    uint64_t seen = plan->legs[leg].sites_seen;
    int node = described->from, named = 0;
    for (int i = 0; i <= described->move_count; i++) {
        if (policy_target_bit(graph, node) & ~seen) {
            text_add(out, named++ ? ", " : "Visit ");
            escape_terminal(out, graph_node_label(graph, node));
            seen |= policy_target_bit(graph, node);
        }
        if (i < described->move_count)
            node = edge_other_end(
                &graph->edges.items[plan->policy->moves.items[described->first_move + i]], node);
    }
    if (described->attempt == POLICY_END)
        text_add(out, named                   ? ", then go home."
                      : described->move_count ? "Go home."
                                              : "Stop: this is home.");
    else
        text_format(out, "%s %s. Open: leg %d. Blocked: leg %d.", named ? ", then try" : "Try",
                    plan->edges[described->attempt].label, leg_number(described->if_open),
                    leg_number(described->if_blocked));
}

void describe_caveats(const Mission *mission, Text *out) {
    const Shortlist *shortlist = &mission->shortlist;
    const Policy *policy = mission->plan->policy;
    bool in_doubt = false;
    for (int i = 0; i < mission->plan->graph->targets.count; i++)
        in_doubt |= mission->plan->site_chances[i] < 0.995;
    if (mission->scenes_damaged > 0)
        text_format(out, "The " MASK_INCOMPLETE ".\n", mission->scenes_damaged);
    sites_describe(mission->sites, mission->full, out);
    if (shortlist->windy_taken_as_safe > 0)
        text_format(out,
                    "Windy edges taken as safe: %d of %d. The average mission meets %s%.2f of them "
                    "blocked.\n",
                    shortlist->windy_taken_as_safe,
                    graph_count_stochastic_of_kind(mission->full, EDGE_WINDY),
                    shortlist->surprises < 0.01 ? "under " : "", fmax(shortlist->surprises, 0.01));
    if (shortlist->pinches_left_out > 0)
        text_format(
            out, "Pinch points taken as blocked: %d of %d.%s\n", shortlist->pinches_left_out,
            graph_count_stochastic_of_kind(mission->full, EDGE_PINCH),
            shortlist->pinch_wanted && in_doubt ? " A site's true chance may be higher." : "");
    if (shortlist->windy_taken_as_safe + shortlist->pinches_left_out > 0)
        text_format(out,
                    "The plan branches on the %d edges that matter most "
                    "(mission.most_stochastic is %d).\n",
                    graph_count_stochastic(mission->plan->graph),
                    mission->options->most_stochastic);
    if (shortlist->cut_short) {
        text_add(out, "The search met its limit of time (--time-limit) or memory. A better policy "
                      "may exist, though none averages under ");
        describe_distance(policy->lower_bound_m, out);
        text_add(out, ".\n");
    }
}

/* Appends a value at the right of a column of that width. */
static void add_column(void (*describe)(double, Text *), double value, int width, Text *out) {
    Text cell = {0};
    describe(value, &cell);
    text_format(out, "%*s", width, text_string(&cell));
    out->out_of_memory |= cell.out_of_memory;
    text_free(&cell);
}

static void add_distances(const Mission *mission, Text *out) {
    const Plan *plan = mission->plan;
    const char *names[] = {"expected", "best", "worst"};
    double distances_m[] = {plan->expected_m, plan->best_m, plan->worst_m};
    text_format(out, "\nDistance, and time at %g m/s\n", mission->boat->speed_m_s);
    for (int i = 0; i < COUNT_OF(names); i++) {
        text_format(out, "  %-8s", names[i]);
        add_column(describe_distance, distances_m[i], 11, out);
        add_column(describe_duration, distances_m[i] / mission->boat->speed_m_s, 13, out);
        text_add(out, "\n");
    }
}

static void add_sites(const Plan *plan, Text *out) {
    text_add(out, "\nChance of reaching each site\n");
    for (int i = 0; i < plan->graph->targets.count; i++) {
        add_column(describe_chance, plan->site_chances[i], 6, out);
        text_add(out, "  ");
        escape_terminal(out, graph_node_label(plan->graph, plan->graph->targets.items[i]));
        text_add(out, "\n");
    }
}

static void add_edges(const Mission *mission, Text *out) {
    const Plan *plan = mission->plan;
    for (int i = 0, listed = 0; i < plan->graph->edges.count; i++) {
        const Edge *edge = &plan->graph->edges.items[i];
        if (!edge_is_stochastic(edge) || plan->edges[i].expected_uses == 0)
            continue;
        if (listed++ == 0)
            text_add(out, "\nEdges to try          length  blocked   give up after\n");
        text_format(out, "  %-4s%-12s", plan->edges[i].label, describe_edge_kind(edge));
        add_column(describe_distance, edge->length_m, 10, out);
        add_column(describe_chance, edge->p_blocked, 9, out);
        add_column(describe_duration, attempt_time_limit_s(mission->boat, edge->length_m), 16, out);
        text_add(out, "\n");
    }
}

static void add_decisions(const Plan *plan, int most_legs, Text *out) {
    int count = plan->policy->legs.count;
    text_add(out, "\n  Leg  chance    length\n");
    for (int i = 0; i < count && i < most_legs; i++) {
        text_format(out, "%5d", leg_number(i));
        add_column(describe_chance, plan->legs[i].chance, 8, out);
        add_column(describe_distance,
                   leg_length_m(plan->graph, plan->policy, &plan->policy->legs.items[i]), 10, out);
        text_add(out, "  ");
        describe_leg(plan, i, out);
        text_add(out, "\n");
    }
    if (count > most_legs)
        text_format(out, "  These are the likeliest of %d legs; plan.txt has them all.\n", count);
}

void describe_mission(const Mission *mission, int most_legs, Text *out) {
    const Graph *graph = mission->plan->graph;
    text_format(out, "Plan for %d site%s%s\n", graph->targets.count,
                graph->targets.count == 1 ? "" : "s",
                graph->simulated ? ", on a simulated water mask" : "");
    describe_caveats(mission, out);
    add_distances(mission, out);
    add_sites(mission->plan, out);
    add_edges(mission, out);
    add_decisions(mission->plan, most_legs, out);
}
