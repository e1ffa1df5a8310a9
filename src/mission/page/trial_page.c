#include "mission/page/trial_page.h"

#include "base/resource.h"
#include "mission/describe.h"
#include "mission/page/page.h"
#include "mission/plane.h"

static Status draw_track(const Series *series, const Mask *mask, const PointList *route,
                         Arena *arena, Text *out, Error *error) {
    const Plan *plan = series->setup->plan;
    const TrialLog *log = &series->log;
    Point *track = ARENA_NEW(arena, Point, log->frames.count);
    MapEdgeState *states = ARENA_NEW(arena, MapEdgeState, plan->graph->edges.count);
    const char *title = arena_format(arena, "Simulated trial %d", series->request.shown + 1);
    if (!track || !states || !title)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < log->frames.count; i++)
        track[i] = log->frames.items[i].pose.position;
    for (int i = 0; i < log->verdicts.count; i++)
        states[log->verdicts.items[i].edge] =
            log->verdicts.items[i].open ? MAP_EDGE_OPEN : MAP_EDGE_BLOCKED;
    MapLine lines[] = {
        {route->items, route->count, MAP_OTHER_ROUTE, .label = "planned for this world"},
        {track, log->frames.count, MAP_TRACK, .label = "simulated track"}};
    Map map = {.mask = mask,
               .title = title,
               .lines = lines,
               .line_count = COUNT_OF(lines),
               .edge_states = states,
               .marks = log->marks.items,
               .mark_count = log->marks.count};
    return page_draw_map(plan, map, out, error);
}

Status track_map_format(const Series *series, const Mask *mask, Text *out, Error *error) {
    Arena arena = {0};
    PointList route = {0};
    EdgeSet blocked;
    series_world(series, series->request.shown, &blocked);
    Status status = page_trace_route(series->setup->plan, &blocked, &route, error);
    if (status == PCCTP_OK)
        status = draw_track(series, mask, &route, &arena, out, error);
    free(route.items);
    arena_free(&arena);
    return status;
}

/* replay.js names these fields. Obstacles are in decimetres from where the boat believes it is. */
static void add_frame(const TrialLog *log, const TrialFrame *frame, Text *data) {
    text_format(data, "[%.1f,", frame->time_s);
    page_add_point(frame->pose.position, data);
    text_format(data, ",%.2f,%.1f,%.2f,%.0f,%d,%d,%d,%.0f,%d,%d,%d,[", frame->pose.heading_rad,
                point_distance(frame->pose.position, frame->estimate), frame->speed_m_s,
                frame->driven_m, (int)frame->phase, leg_number(frame->leg), frame->edge,
                isinf(frame->time_left_s) ? 0 : frame->time_left_s, frame->verdict_count,
                frame->sites_reached, frame->collisions);
    for (int i = 0; i < frame->obstacle_count; i++) {
        Point offset =
            point_minus(log->obstacles.items[frame->first_obstacle + i], frame->estimate);
        text_format(data, "%s%ld,%ld", i > 0 ? "," : "", lround(10 * offset.x),
                    lround(10 * offset.y));
    }
    text_add(data, "]]");
}

static void add_data(const Series *series, Text *data) {
    const Plan *plan = series->setup->plan;
    const TrialLog *log = &series->log;
    text_format(data, "{\"reachable\":%d,\"labels\":{",
                series->results[series->request.shown].sites_reachable);
    for (int i = 0, written = 0; i < plan->graph->edges.count; i++)
        if (edge_is_stochastic(&plan->graph->edges.items[i]))
            text_format(data, "%s\"%d\":\"%s\"", written++ ? "," : "", i, plan->edges[i].label);
    text_add(data, "},\"verdicts\":[");
    for (int i = 0; i < log->verdicts.count; i++)
        text_format(data, "%s[%d,\"%s\"]", i > 0 ? "," : "", log->verdicts.items[i].edge,
                    log->verdicts.items[i].open ? "open" : "blocked");
    text_add(data, "],\"frames\":[");
    for (int i = 0; i < log->frames.count; i++) {
        text_add(data, i > 0 ? ",\n" : "");
        add_frame(log, &log->frames.items[i], data);
    }
    text_add(data, "]}");
}

static void add_findings(const Series *series, void (*describe)(const Series *, Text *),
                         Text *out) {
    Text findings = {0};
    describe(series, &findings);
    text_add(out, "<table class=\"findings\">\n");
    char *rest = findings.data;
    while (rest && *rest) {
        const char *name = strsep(&rest, ":"), *finding = rest ? strsep(&rest, "\n") : "";
        text_format(out, "<tr><td>%s</td><td>%s</td></tr>\n", name, finding);
    }
    text_add(out, "</table>\n");
    out->out_of_memory |= findings.out_of_memory;
    text_free(&findings);
}

Status trial_page_format(const Series *series, const Text *track_map, Text *out, Error *error) {
    page_begin(
        "Simulated trial",
        "This is a simulation. The boat, its sensors, the rocks and the wind are all made up.",
        out);
    page_add_figure(track_map, out);
    text_format(out, "%s<h2>Trial %d</h2>\n", resource_text("src/mission/page/replay.html"),
                series->request.shown + 1);
    add_findings(series, series_describe_shown, out);
    if (series->count > 1) {
        text_format(out, "<h2>All %d simulated trials</h2>\n", series->count);
        add_findings(series, series_describe, out);
    }
    text_add(out, "</section>\n</main>\n");
    Text data = {0};
    add_data(series, &data);
    Status status = page_end(&data, "src/mission/page/replay.js", out, error);
    text_free(&data);
    return status;
}
