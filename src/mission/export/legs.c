#include "mission/export/legs.h"

#include <stdio.h>

#include "geo/crs.h"
#include "mission/describe.h"
#include "mission/executor/course.h"
#include "mission/export/waypoints.h"
#include "mission/plane.h"
#include "roadmap/sight.h"

static const struct {
    const char *extension;
    void (*format)(const WaypointList *, Text *);
} formats[] = {
    {"plan", waypoints_format_qgc_plan},
    {"waypoints", waypoints_format_wpl},
    {"gpx", waypoints_format_gpx},
};

typedef struct {
    const Mission *mission;
    OutputFolder *folder;
    Transform *to_lon_lat;
    Point home;
    Course course;
    ARRAY(Point) points;
    ARRAY(const char *) names;
    int attempt_point; /* where the course's attempt begins in `points` */
    Text description, file;
} Exporter;

static const char *site_name(const Graph *graph, const Waypoint *waypoint) {
    return waypoint->node == NO_NODE ? NULL : graph->nodes.items[waypoint->node].name;
}

/* Whether a straight line can stand for the waypoints between these two. */
static bool can_skip_between(const Exporter *exporter, int first, int last) {
    const Mission *mission = exporter->mission;
    const Waypoint *waypoints = exporter->course.waypoints.items;
    Point from = waypoints[first].position, to = waypoints[last].position;
    for (int i = first + 1; i < last; i++)
        if (i == exporter->course.attempt_from || site_name(mission->full, &waypoints[i]) ||
            distance_to_segment(waypoints[i].position, from, to) >
                mission->options->waypoint_tolerance_m)
            return false;
    return line_stays_on_water(mission->mask, from, to, mission->certain_water);
}

/* Takes as few of the course's waypoints from `first` on as will do, in longitude and latitude. */
static Status choose_waypoints(Exporter *exporter, int first, Error *error) {
    const Waypoint *waypoints = exporter->course.waypoints.items;
    int count = exporter->course.waypoints.count;
    exporter->points.count = exporter->names.count = 0;
    for (int kept = first, next; kept < count; kept = next) {
        if (kept == exporter->course.attempt_from)
            exporter->attempt_point = exporter->points.count;
        if (!ARRAY_PUSH(&exporter->points, waypoints[kept].position) ||
            !ARRAY_PUSH(&exporter->names, site_name(exporter->mission->full, &waypoints[kept])))
            return FAIL_NO_MEMORY(error);
        next = kept + 1;
        while (next + 1 < count && can_skip_between(exporter, kept, next + 1))
            next++;
    }
    return transform_points(exporter->to_lon_lat, exporter->points.items, exporter->points.count,
                            error);
}

static void reverse_waypoints(Exporter *exporter) {
    for (int i = 0, j = exporter->points.count - 1; i < j; i++, j--) {
        Point point = exporter->points.items[i];
        const char *name = exporter->names.items[i];
        exporter->points.items[i] = exporter->points.items[j];
        exporter->names.items[i] = exporter->names.items[j];
        exporter->points.items[j] = point;
        exporter->names.items[j] = name;
    }
}

static Status write_formats(Exporter *exporter, int leg, bool back, Error *error) {
    const Mission *mission = exporter->mission;
    char title[96], name[64];
    snprintf(title, sizeof title, "Leg %d%s%s", leg_number(leg), back ? ", back" : "",
             mission->full->simulated ? " (simulated water mask)" : "");
    TRY(text_status(&exporter->description, error));
    WaypointList list = {.title = title,
                         .description = text_string(&exporter->description),
                         .home = exporter->home,
                         .points = exporter->points.items,
                         .names = exporter->names.items,
                         .count = exporter->points.count,
                         .boat = mission->boat};
    for (int i = 0; i < COUNT_OF(formats); i++) {
        snprintf(name, sizeof name, "legs/leg-%03d%s.%s", leg_number(leg), back ? "-back" : "",
                 formats[i].extension);
        text_clear(&exporter->file);
        formats[i].format(&list, &exporter->file);
        TRY(folder_write(exporter->folder, name, &exporter->file, error));
    }
    return PCCTP_OK;
}

static Status export_leg(Exporter *exporter, int index, Error *error) {
    const Plan *plan = exporter->mission->plan;
    const Leg *leg = &plan->policy->legs.items[index];
    TRY(course_trace(plan->graph, plan->policy, index, &exporter->course, error));
    TRY(choose_waypoints(exporter, 0, error));
    text_clear(&exporter->description);
    describe_leg(plan, index, &exporter->description);
    if (leg->attempt == POLICY_END)
        return write_formats(exporter, index, false, error);
    double length_m = plan->graph->edges.items[leg->attempt].length_m;
    text_format(&exporter->description, " %s begins at waypoint %d; give up after ",
                plan->edges[leg->attempt].label, exporter->attempt_point + 1);
    describe_duration(attempt_time_limit_s(exporter->mission->boat, length_m),
                      &exporter->description);
    text_add(&exporter->description, ".");
    TRY(write_formats(exporter, index, false, error));

    TRY(choose_waypoints(exporter, exporter->course.attempt_from, error));
    reverse_waypoints(exporter);
    text_clear(&exporter->description);
    text_format(&exporter->description,
                "If %s is blocked, join this route at the last waypoint passed. Then ",
                plan->edges[leg->attempt].label);
    describe_branch(plan, leg->if_blocked, &exporter->description);
    text_add(&exporter->description, ".");
    return write_formats(exporter, index, true, error);
}

Status export_legs(const Mission *mission, OutputFolder *folder, Error *error) {
    const Graph *graph = mission->plan->graph;
    Exporter exporter = {mission, folder, .home = graph->nodes.items[graph->start].position};
    Status status = transform_open_epsg(graph->epsg, EPSG_LON_LAT, &exporter.to_lon_lat, error);
    if (status == PCCTP_OK)
        status = transform_points(exporter.to_lon_lat, &exporter.home, 1, error);
    for (int i = 0; status == PCCTP_OK && i < mission->plan->listed_legs; i++)
        status = export_leg(&exporter, i, error);
    transform_close(exporter.to_lon_lat);
    free(exporter.course.waypoints.items);
    free(exporter.points.items);
    free(exporter.names.items);
    text_free(&exporter.description);
    text_free(&exporter.file);
    return status;
}
