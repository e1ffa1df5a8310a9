#include "mission/describe.h"

#include <string.h>

#include "base/escape.h"
#include "mission/caveats.h"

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

void describe_branch(const Plan *plan, int leg, Text *out) {
    if (plan_lists_leg(plan, leg))
        text_format(out, "leg %d", leg_number(leg));
    else
        text_add(out, "no leg; use `pcctp next`");
}

void describe_steps(const Plan *plan, const Course *course, TargetSet seen, Text *out) {
    int named = 0;
    for (int i = 0; i <= course->attempt_from; i++) {
        int node = course->waypoints.items[i].node;
        if (is_new_site(plan_problem(plan), seen, node)) {
            text_add(out, named++ ? ", " : "Visit ");
            escape_terminal(out, graph_node_label(plan->graph, node));
            visit_site(plan_problem(plan), &seen, node);
        }
    }
    if (course->attempt != POLICY_END)
        text_format(out, "%s %s", named ? ", then try" : "Try", plan->edges[course->attempt].label);
    else
        text_add(out, named                         ? ", then go home."
                      : course->waypoints.count > 1 ? "Go home."
                                                    : "Stop: this is home.");
}

void describe_risk(double p_blocked, Text *out) {
    text_add(out, " (");
    describe_chance(p_blocked, out);
    text_add(out, " blocked)");
}

void describe_leg(const Plan *plan, int leg, Text *out) {
    const Leg *described = &plan->policy->legs.items[leg];
    Course course = {0};
    if (course_trace(plan->graph, plan->policy, leg, &course, NULL) == PCCTP_OK)
        describe_steps(plan, &course, plan->legs[leg].sites_seen, out);
    else
        out->out_of_memory = true;
    free(course.waypoints.items);
    if (described->attempt == POLICY_END)
        return;
    if (plan->graph->edges.items[described->attempt].p_given)
        describe_risk(plan->legs[leg].p_blocked, out);
    text_add(out, ". ");
    if (plan_lists_leg(plan, described->if_open) || plan_lists_leg(plan, described->if_blocked)) {
        text_add(out, "Open: ");
        describe_branch(plan, described->if_open, out);
        text_add(out, ". Blocked: ");
    } else {
        text_add(out, "Either way: ");
    }
    describe_branch(plan, described->if_blocked, out);
    text_add(out, ".");
}

NamedDistance describe_plan_distance(const Plan *plan, int which) {
    bool sampled = plan->sampled_missions > 0;
    NamedDistance distances[PLAN_DISTANCES] = {
        {plan->policy->sampled ? "expected (sampled)" : "expected", plan->expected_m},
        {sampled ? "shortest sampled" : "best", plan->best_m},
        {sampled ? "longest sampled" : "worst", plan->worst_m}};
    return distances[which];
}

void describe_distance_sampling(const Plan *plan, Text *out) {
    double error_m = plan->policy->standard_error_m;
    if (plan->policy->sampled)
        text_format(out, "The expected distance is an estimate, with a standard error of %.*f m.\n",
                    error_m < 0.1 ? 3 : error_m < 10, error_m);
    if (plan->sampled_missions > 0)
        text_format(out,
                    "The shortest and longest are of %d sampled missions. The worst case is not "
                    "known, and may be much longer.\n",
                    plan->sampled_missions);
}

void describe_site_sampling(const Plan *plan, Text *out) {
    if (plan->sampled_site_worlds > 0)
        text_format(out,
                    "Chances between 0 and 100%% are from %d sampled worlds, with a standard error "
                    "of at most %.1f points.\n",
                    plan->sampled_site_worlds, 50 / sqrt(plan->sampled_site_worlds));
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
    text_format(out, "\nDistance, and time at %g m/s\n", mission->boat->speed_m_s);
    for (int i = 0; i < PLAN_DISTANCES; i++) {
        NamedDistance distance = describe_plan_distance(plan, i);
        text_format(out, "  %-*s", plan->sampled_missions > 0 ? 18 : 8, distance.name);
        add_column(describe_distance, distance.length_m, 11, out);
        add_column(describe_duration, distance.length_m / mission->boat->speed_m_s, 13, out);
        text_add(out, "\n");
    }
    describe_distance_sampling(plan, out);
}

static void add_sites(const Plan *plan, Text *out) {
    text_add(out, "\nChance of reaching each site\n");
    for (int i = 0; i < plan->graph->targets.count; i++) {
        add_column(describe_chance, plan->site_chances[i], 6, out);
        text_add(out, "  ");
        escape_terminal(out, graph_node_label(plan->graph, plan->graph->targets.items[i]));
        text_add(out, "\n");
    }
    describe_site_sampling(plan, out);
}

static void add_edges(const Mission *mission, Text *out) {
    const Plan *plan = mission->plan;
    for (int i = 0, listed = 0; i < plan->graph->edges.count; i++) {
        const Edge *edge = &plan->graph->edges.items[i];
        if (!edge_is_stochastic(edge) || !plan->edges[i].listed ||
            plan->edges[i].expected_uses == 0)
            continue;
        if (listed++ == 0)
            text_add(out, "\nEdges to try          length  blocked   give up after\n");
        int width = (int)fmax(3, (double)strlen(plan->edges[i].label));
        text_format(out, "  %-*s %-*s", width, plan->edges[i].label, 15 - width,
                    describe_edge_kind(edge));
        add_column(describe_distance, edge->length_m, 10, out);
        add_column(describe_chance, edge->p_blocked, 9, out);
        add_column(describe_duration, attempt_time_limit_s(mission->boat, edge->length_m), 16, out);
        text_add(out, "\n");
    }
}

static void add_decisions(const Plan *plan, int most_legs, Text *out) {
    int count = plan->listed_legs;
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
                graph->simulated ? ", on a simulated water mask. Do not navigate by it." : "");
    describe_caveats(mission, out);
    add_distances(mission, out);
    add_sites(mission->plan, out);
    add_edges(mission, out);
    add_decisions(mission->plan, most_legs, out);
}
