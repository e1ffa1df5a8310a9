#include "mission/page/plan_page.h"

#include <ctype.h>

#include "base/escape.h"
#include "graph/likeliest_world.h"
#include "mission/caveats.h"
#include "mission/describe.h"
#include "mission/export/legs.h"
#include "mission/page/page.h"

static void add_numbers(const double *numbers, int count, Text *data) {
    for (int i = 0; i < count; i++)
        text_format(data, "%c%.9g", i > 0 ? ',' : '[', numbers[i]);
    text_add(data, "]");
}

static void add_edge_data(const Plan *plan, int index, const EdgeSet *likeliest, Text *data) {
    const Edge *edge = &plan->graph->edges.items[index];
    text_format(
        data, "\"%d\":{\"u\":%d,\"v\":%d,\"length\":%.3f,\"likely\":%d,\"label\":\"%s\",\"path\":[",
        index, edge->u, edge->v, edge->length_m, plan_edge_is_blocked(plan, index, likeliest),
        plan->edges[index].label);
    for (int i = 0; i < edge->path_count; i++) {
        text_add(data, i > 0 ? ",[" : "[");
        page_add_point(edge->path[i], data);
        text_add(data, "]");
    }
    text_add(data, "]");
    if (edge->p_given) {
        text_format(data, ",\"cause\":%d,\"given\":", edge->cause);
        add_numbers(edge->p_given, plan->graph->causes.items[edge->cause].state_count, data);
    }
    text_format(data, ",\"p\":%.9g}", edge->p_blocked);
}

static void add_data(const Mission *mission, const EdgeSet *likeliest, Text *data) {
    const Plan *plan = mission->plan;
    text_format(data, "{\"speed\":%g,\"causes\":[", mission->boat->speed_m_s);
    for (int i = 0; i < plan->graph->causes.count; i++) {
        const Cause *cause = &plan->graph->causes.items[i];
        text_add(data, i > 0 ? "," : "");
        add_numbers(cause->weights, cause->state_count, data);
    }
    text_add(data, "],\"edges\":{");
    for (int i = 0, written = 0; i < plan->graph->edges.count; i++) {
        if (plan->edges[i].listed) {
            text_add(data, written++ ? ",\n" : "");
            add_edge_data(plan, i, likeliest, data);
        }
    }
    text_add(data, "},\n\"legs\":[");
    for (int i = 0; i < plan->listed_legs; i++) {
        const Leg *leg = &plan->policy->legs.items[i];
        text_format(data, "%s{\"from\":%d,\"attempt\":%d,\"open\":%d,\"blocked\":%d,\"moves\":[",
                    i > 0 ? ",\n" : "", leg->from, leg->attempt, leg->if_open, leg->if_blocked);
        for (int j = 0; j < leg->move_count; j++)
            text_format(data, "%s%d", j > 0 ? "," : "",
                        plan->policy->moves.items[leg->first_move + j]);
        text_add(data, "]}");
    }
    text_add(data, "]}");
}

static void add_distances(const Mission *mission, Text *out) {
    const Plan *plan = mission->plan;
    text_format(out,
                "<h2>Over all cases</h2>\n<table>\n<tr><th></th><th class=\"number\">Distance</th>"
                "<th class=\"number\">Time at %g m/s</th></tr>\n",
                mission->boat->speed_m_s);
    for (int i = 0; i < PLAN_DISTANCES; i++) {
        NamedDistance distance = describe_plan_distance(plan, i);
        text_format(out, "<tr><td>%c%s</td>", toupper(*distance.name), distance.name + 1);
        page_add_cell(describe_distance, distance.length_m, out);
        page_add_cell(describe_duration, distance.length_m / mission->boat->speed_m_s, out);
        text_add(out, "</tr>\n");
    }
    text_add(out, "</table>\n");
    Text notes = {0};
    describe_distance_sampling(plan, &notes);
    page_add_paragraphs(&notes, out);
}

static void add_edges(const Mission *mission, bool likeliest_is_proven, Text *out) {
    const Plan *plan = mission->plan;
    if (graph_count_stochastic(plan->graph) == 0)
        return;
    text_add(out,
             "<h2>Uncertain edges</h2>\n<p>Click one on the map, or tick it here, to block it.");
    text_add(out, plan->abridged ? " Only those of the listed legs are shown." : "");
    bool tied = plan_problem(plan)->causes.count > 0;
    if (tied)
        text_add(out,
                 " <b>Then</b> is an edge's chance of being blocked, given the ticked ones. One "
                 "that reaches 100% is taken as blocked too.</p>\n"
                 "<p id=\"effect\" aria-live=\"polite\">");
    text_format(out,
                "</p>\n<div class=\"long\"><table id=\"edges\">\n<tr><th>Blocked?</th>"
                "<th class=\"number\">Chance</th>%s<th class=\"number\">Length</th>"
                "<th class=\"number\">Give up after</th></tr>\n",
                tied ? "<th class=\"number\">Then</th>" : "");
    for (int i = 0; i < plan->graph->edges.count; i++) {
        const Edge *edge = &plan->graph->edges.items[i];
        if (!edge_is_stochastic(edge) || !plan->edges[i].listed)
            continue;
        text_format(
            out,
            "<tr><td><label><input type=\"checkbox\" autocomplete=\"off\" data-edge=\"%d\"> "
            "<b>%s</b> <span class=\"kind\">%s</span></label></td>",
            i, plan->edges[i].label, describe_edge_kind(edge));
        page_add_cell(describe_chance, edge->p_blocked, out);
        if (tied)
            text_format(out, "<td class=\"number\" id=\"then-%d\"></td>", i);
        page_add_cell(describe_distance, edge->length_m, out);
        page_add_cell(describe_duration, attempt_time_limit_s(mission->boat, edge->length_m), out);
        text_add(out, "</tr>\n");
    }
    text_format(out,
                "</table></div>\n<p><button id=\"all-open\">All open</button> "
                "<button id=\"likeliest\">%s case</button></p>\n",
                likeliest_is_proven ? "Likeliest" : "A likely");
}

static void add_sites(const Plan *plan, Text *out) {
    text_add(out, "<h2>Sites</h2>\n<div class=\"long\"><table id=\"sites\">\n<tr><th>Site</th>"
                  "<th class=\"number\">Chance</th><th class=\"number\">On this route</th></tr>\n");
    for (int i = 0; i < plan->graph->targets.count; i++) {
        text_format(out, "<tr data-node=\"%d\"><td>", plan->graph->targets.items[i]);
        escape_html(out, graph_node_label(plan->graph, plan->graph->targets.items[i]));
        text_add(out, "</td>");
        page_add_cell(describe_chance, plan->site_chances[i], out);
        text_add(out, "<td class=\"number\"></td></tr>\n");
    }
    text_add(out, "</table></div>\n");
    Text notes = {0};
    describe_site_sampling(plan, &notes);
    page_add_paragraphs(&notes, out);
}

static void add_decisions(const Plan *plan, Text *out) {
    text_add(out, "<h2>Decisions on this route</h2>\n<div class=\"long\"><table id=\"legs\">\n<tr>"
                  "<th class=\"number\">Leg</th><th class=\"number\">Chance</th>"
                  "<th class=\"number\">Length</th><th></th></tr>\n");
    Text description = {0};
    for (int i = 0; i < plan->listed_legs; i++) {
        const Leg *leg = &plan->policy->legs.items[i];
        text_format(out, "<tr data-leg=\"%d\"><td class=\"number\">%d</td>", i, leg_number(i));
        page_add_cell(describe_chance, plan->legs[i].chance, out);
        page_add_cell(describe_distance, leg_length_m(plan->graph, plan->policy, leg), out);
        text_clear(&description);
        describe_leg(plan, i, &description);
        text_add(out, "<td>");
        escape_html(out, text_string(&description));
        text_add(out, "</td></tr>\n");
    }
    text_format(
        out,
        "</table></div>\n<p><label><input type=\"checkbox\" id=\"every-leg\" autocomplete=\"off\"> "
        "Show every %s (%d)</label></p>\n",
        plan->p_unlisted > 0 ? "listed leg" : "leg of the policy", plan->listed_legs);
    out->out_of_memory |= description.out_of_memory;
    text_free(&description);
}

/* The script draws the route, and the first line only puts it in the legend. That route ends with
 * the listed legs, so where they may end early the second shows a whole mission. */
static Status add_map(const Mission *mission, Text *out, Error *error) {
    const Plan *plan = mission->plan;
    bool partial = plan->p_unlisted > 0;
    PointList whole = {0};
    Text drawn = {0};
    Status status = partial ? page_trace_route(plan, &(EdgeSet){0}, &whole, error) : PCCTP_OK;
    MapLine lines[] = {
        {.style = MAP_ROUTE, .label = "route"},
        {whole.items, whole.count, MAP_OTHER_ROUTE, .label = "whole mission if all is open"}};
    Map map = {.mask = mission->mask, .lines = lines, .line_count = 1 + partial};
    if (status == PCCTP_OK)
        status = page_draw_map(plan, map, &drawn, error);
    page_add_figure(&drawn, out);
    text_free(&drawn);
    free(whole.items);
    return status;
}

Status plan_page_format(const Mission *mission, Text *out, Error *error) {
    const Plan *plan = mission->plan;
    page_begin("Mission plan",
               plan->graph->simulated ? "The water mask is simulated. Do not navigate by this plan."
                                      : NULL,
               out);
    TRY(add_map(mission, out, error));
    text_add(out, "<p class=\"headline\" aria-live=\"polite\"><span "
                  "id=\"extent\"></span>: "
                  "<b id=\"length\"></b>, <span id=\"outcome\"></span></p>\n");
    EdgeSet likeliest;
    add_edges(mission, world_likeliest(plan_problem(plan), &likeliest), out);
    add_decisions(plan, out);
    Text text = {0};
    describe_loading(mission, &text);
    page_add_paragraphs(&text, out);
    text_add(out, "<h2>Model, gap and warnings</h2>\n");
    describe_caveats(mission, &text);
    page_add_paragraphs(&text, out);
    add_sites(plan, out);
    add_distances(mission, out);
    text_add(out, "</section>\n</main>\n");
    add_data(mission, &likeliest, &text);
    Status status = page_end(&text, "src/mission/page/plan.js", out, error);
    text_free(&text);
    return status;
}
