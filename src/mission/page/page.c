#include "mission/page/page.h"

#include "base/escape.h"
#include "base/resource.h"

enum { MOST_EDGE_LABELS = 40 };

void page_begin(const char *title, const char *banner, Text *out) {
    text_format(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<title>%s</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>%s</h1>\n",
                title, resource_text("src/mission/page/page.css"), title);
    if (banner)
        text_format(out, "<p class=\"banner\">%s</p>\n", banner);
}

void page_add_figure(const Text *map, Text *out) {
    text_format(out,
                "<main>\n<figure>\n<div id=\"viewport\">%s</div>\n"
                "<div id=\"legend\" class=\"legend pcctp-map\"><span>"
                "<button id=\"zoom-in\" aria-label=\"Zoom in\">+</button> "
                "<button id=\"zoom-out\" aria-label=\"Zoom out\">&minus;</button></span>"
                "<span id=\"scale\"></span></div>\n</figure>\n<section>\n",
                text_string(map));
    out->out_of_memory |= map->out_of_memory;
}

Status page_end(const Text *data, const char *script, Text *out, Error *error) {
    TRY(text_status(data, error));
    text_format(out,
                "<script type=\"application/json\" id=\"data\">%s</script>\n"
                "<script>\n%s\n%s\n%s</script>\n</body>\n</html>\n",
                text_string(data), resource_text("src/mission/page/page.js"),
                resource_text("src/mission/page/map_view.js"), resource_text(script));
    return text_status(out, error);
}

Status page_draw_map(const Plan *plan, Map map, Text *out, Error *error) {
    Graph shown = *plan->graph;
    const char **labels = NEW(const char *, shown.edges.count);
    shown.edges.items = NEW(Edge, shown.edges.count);
    Status status = labels && shown.edges.items ? PCCTP_OK : FAIL_NO_MEMORY(error);
    for (int i = 0; status == PCCTP_OK && i < shown.edges.count; i++) {
        Edge *edge = &shown.edges.items[i];
        *edge = plan->graph->edges.items[i];
        /* A map leaves out the edges that are always blocked. */
        if (plan->abridged && !plan->edges[i].listed && !(map.edge_states && map.edge_states[i]))
            edge->p_blocked = 1;
    }
    bool crowded =
        map.edge_states && status == PCCTP_OK && graph_count_stochastic(&shown) > MOST_EDGE_LABELS;
    for (int i = 0; status == PCCTP_OK && i < shown.edges.count; i++)
        if (edge_is_stochastic(&shown.edges.items[i]) && (!crowded || map.edge_states[i]))
            labels[i] = plan->edges[i].label;
    map.graph = &shown;
    map.edge_labels = labels;
    map.hide_safe_edges = true;
    if (status == PCCTP_OK)
        status = map_draw(&map, out, error);
    free(shown.edges.items);
    free(labels);
    return status;
}

static Status trace_route(const Plan *plan, const EdgeSet *blocked, Course *course,
                          PointList *route, Error *error) {
    TRY(course_reserve(plan->graph, plan->policy, course, error));
    navigator_restart(plan->navigator);
    do {
        course_advance(plan->navigator, course);
        bool attempts = course->attempt != POLICY_END;
        bool fails = attempts && plan_edge_is_blocked(plan, course->attempt, blocked);
        for (int i = 0; i < (fails ? course->attempt_from + 1 : course->waypoints.count); i++)
            if (!ARRAY_PUSH(route, course->waypoints.items[i].position))
                return FAIL_NO_MEMORY(error);
        if (attempts)
            navigator_move(plan->navigator, course->attempt, fails);
    } while (course->attempt != POLICY_END || course->leg_goes_on);
    return PCCTP_OK;
}

Status page_trace_route(const Plan *plan, const EdgeSet *blocked, PointList *route, Error *error) {
    Course course = {0};
    Status status = trace_route(plan, blocked, &course, route, error);
    free(course.waypoints.items);
    return status;
}

void page_add_cell(void (*describe)(double, Text *), double value, Text *out) {
    Text cell = {0};
    describe(value, &cell);
    text_add(out, "<td class=\"number\">");
    escape_html(out, text_string(&cell));
    text_add(out, "</td>");
    out->out_of_memory |= cell.out_of_memory;
    text_free(&cell);
}

void page_add_paragraphs(Text *lines, Text *out) {
    char *rest = lines->data;
    for (char *line; rest && (line = strsep(&rest, "\n"));) {
        if (!*line)
            continue;
        text_add(out, "<p class=\"note\">");
        escape_html(out, line);
        text_add(out, "</p>\n");
    }
    out->out_of_memory |= lines->out_of_memory;
    text_free(lines);
}

void page_add_point(Point point, Text *out) {
    text_format(out, "%.1f,%.1f", point.x, point.y);
}
