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
    bool shows_text;
} formats[] = {
    {"plan", waypoints_format_qgc_plan, false},
    {"waypoints", waypoints_format_wpl, false},
    {"gpx", waypoints_format_gpx, true},
};

typedef struct {
    const Mission *mission;
    OutputFolder *folder;
    Text *guide;
    Transform *to_lon_lat;
    Point home;
    LegRequest leg;
    ARRAY(RoutePoint) points;
    int attempt_point; /* where the course's attempt begins in `points`; else the last */
    Text description, file;
} Exporter;

static const char *site_name(const Graph *graph, const Waypoint *waypoint) {
    return waypoint->node == NO_NODE ? NULL : graph->nodes.items[waypoint->node].name;
}

/* The label of the uncertain edge that begins at this waypoint of the course, or NULL. */
static const char *edge_ahead(const Exporter *exporter, int index) {
    const Course *course = exporter->leg.course;
    const Waypoint *here = &course->waypoints.items[index];
    if (here->node == NO_NODE || index == course->waypoints.count - 1)
        return NULL;
    const char *label = exporter->mission->plan->edges[here[1].edge].label;
    return *label ? label : NULL;
}

/* Whether a straight line can stand for the waypoints between these two. */
static bool can_skip_between(const Exporter *exporter, int first, int last) {
    const Mission *mission = exporter->mission;
    const Waypoint *waypoints = exporter->leg.course->waypoints.items;
    Point from = waypoints[first].position, to = waypoints[last].position;
    for (int i = first + 1; i < last; i++)
        if (edge_ahead(exporter, i) || site_name(mission->plan->graph, &waypoints[i]) ||
            distance_to_segment(waypoints[i].position, from, to) >
                mission->options->waypoint_tolerance_m)
            return false;
    return line_stays_on_water(mission->mask, from, to, mission->model->certain_water);
}

/* Takes as few of the course's waypoints as will do. */
static Status choose_waypoints(Exporter *exporter, Error *error) {
    const Course *course = exporter->leg.course;
    exporter->points.count = 0;
    for (int kept = 0, next; kept < course->waypoints.count; kept = next) {
        const Waypoint *waypoint = &course->waypoints.items[kept];
        RoutePoint point = {waypoint->position, site_name(exporter->mission->plan->graph, waypoint),
                            edge_ahead(exporter, kept)};
        TRY(transform_points(exporter->to_lon_lat, &point.lon_lat, 1, error));
        if (kept == course->attempt_from)
            exporter->attempt_point = exporter->points.count;
        if (!ARRAY_PUSH(&exporter->points, point))
            return FAIL_NO_MEMORY(error);
        next = kept + 1;
        while (next + 1 < course->waypoints.count && can_skip_between(exporter, kept, next + 1))
            next++;
    }
    return PCCTP_OK;
}

/* Keeps only the attempt, from its far end. */
static void turn_back(Exporter *exporter) {
    RoutePoint *points = exporter->points.items;
    points[exporter->attempt_point].edge_ahead = NULL;
    for (int i = 0, j = exporter->points.count - 1; i < j; i++, j--) {
        RoutePoint first = points[i];
        points[i] = points[j];
        points[j] = first;
    }
    exporter->points.count -= exporter->attempt_point;
}

/* `purpose` ends the name that says what the file does. */
static Status write_formats(Exporter *exporter, bool back, const char *purpose, Error *error) {
    const LegRequest *leg = &exporter->leg;
    bool simulated = exporter->mission->plan->graph->simulated;
    char title[96], stem[128], name[160];
    snprintf(title, sizeof title, "%s%s%s", leg->title, back ? ", back" : "",
             simulated ? " (simulated water mask)" : "");
    snprintf(stem, sizeof stem, "%s%s-%s", leg->stem, simulated ? "-SIMULATED" : "", purpose);
    TRY(text_status(&exporter->description, error));
    WaypointList list = {.title = title,
                         .description = text_string(&exporter->description),
                         .home = exporter->home,
                         .points = exporter->points.items,
                         .count = exporter->points.count,
                         .boat = exporter->mission->boat};
    for (int i = 0; i < COUNT_OF(formats); i++) {
        text_clear(&exporter->file);
        formats[i].format(&list, &exporter->file);
        if (leg->plain_stem) {
            snprintf(name, sizeof name, "%s%s.%s", leg->plain_stem, back ? "-back" : "",
                     formats[i].extension);
            TRY(folder_write(exporter->folder, name, &exporter->file, error));
        }
        snprintf(name, sizeof name, "%s.%s", stem, formats[i].extension);
        if (!leg->plain_stem || !formats[i].shows_text)
            TRY(folder_write(exporter->folder, name, &exporter->file, error));
    }
    text_format(exporter->guide, "%s%s.*\n", back ? "    If it is blocked: " : "  ", stem);
    return PCCTP_OK;
}

/* Begins each sentence with `before` and ends it with `after`. */
static void describe_crossings(const Exporter *exporter, const char *before, const char *after,
                               Text *out) {
    const Mission *mission = exporter->mission;
    int attempt = exporter->leg.course->attempt, named = 0;
    for (int i = 0; i < exporter->attempt_point; i++)
        if (exporter->points.items[i].edge_ahead) {
            text_format(out, "%s%s%s from %s%d", named ? "" : before,
                        named ? ", " : "Taken as open: ", exporter->points.items[i].edge_ahead,
                        named ? "" : "waypoint ", i + 1);
            named++;
        }
    if (named > 0)
        text_format(out, ".%s", after);
    if (attempt == POLICY_END)
        return;
    text_format(out, "%s%s begins at waypoint %d; give up after ", before,
                mission->plan->edges[attempt].label, exporter->attempt_point + 1);
    describe_duration(
        attempt_time_limit_s(mission->boat, mission->plan->graph->edges.items[attempt].length_m),
        out);
    text_format(out, ".%s", after);
}

static Status write_leg(Exporter *exporter, Error *error) {
    const LegRequest *leg = &exporter->leg;
    TRY(choose_waypoints(exporter, error));
    int attempt = leg->course->attempt;
    const char *label =
        attempt == POLICY_END ? NULL : exporter->mission->plan->edges[attempt].label;
    char purpose[48] = "home";
    if (label)
        snprintf(purpose, sizeof purpose, "try-%s-from-wp%d", label, exporter->attempt_point + 1);
    text_clear(&exporter->description);
    text_add(&exporter->description, leg->steps);
    describe_crossings(exporter, " ", "", &exporter->description);
    TRY(write_formats(exporter, false, purpose, error));
    describe_crossings(exporter, "    ", "\n", exporter->guide);
    if (!label)
        return PCCTP_OK;

    turn_back(exporter);
    snprintf(purpose, sizeof purpose, "back-from-%s", label);
    text_clear(&exporter->description);
    text_format(&exporter->description,
                "If %s is blocked, join this route at the last waypoint passed. Then %s.", label,
                leg->if_blocked);
    return write_formats(exporter, true, purpose, error);
}

static Status exporter_open(Exporter *exporter, Error *error) {
    const Graph *graph = exporter->mission->plan->graph;
    exporter->home = graph->nodes.items[graph->start].position;
    TRY(transform_open_epsg(graph->epsg, EPSG_LON_LAT, &exporter->to_lon_lat, error));
    return transform_points(exporter->to_lon_lat, &exporter->home, 1, error);
}

static void exporter_close(Exporter *exporter) {
    transform_close(exporter->to_lon_lat);
    free(exporter->points.items);
    text_free(&exporter->description);
    text_free(&exporter->file);
}

Status export_leg(const Mission *mission, const LegRequest *leg, OutputFolder *folder, Text *guide,
                  Error *error) {
    Exporter exporter = {mission, folder, .guide = guide, .leg = *leg};
    Status status = exporter_open(&exporter, error);
    if (status == PCCTP_OK)
        status = write_leg(&exporter, error);
    exporter_close(&exporter);
    return status;
}

static Status write_listed_leg(Exporter *exporter, int index, Error *error) {
    const Plan *plan = exporter->mission->plan;
    char title[32], stem[48], plain_stem[48];
    snprintf(title, sizeof title, "Leg %d", leg_number(index));
    snprintf(stem, sizeof stem, STATION_FOLDER "/leg-%03d", leg_number(index));
    snprintf(plain_stem, sizeof plain_stem, LEGS_FOLDER "/leg-%03d", leg_number(index));
    Course course = {0};
    Text steps = {0}, if_blocked = {0};
    describe_leg(plan, index, &steps);
    describe_branch(plan, plan->policy->legs.items[index].if_blocked, &if_blocked);
    exporter->leg = (LegRequest){&course, title,     text_string(&steps), text_string(&if_blocked),
                                 stem,    plain_stem};
    Status status = steps.out_of_memory || if_blocked.out_of_memory
                        ? FAIL_NO_MEMORY(error)
                        : course_trace(plan->graph, plan->policy, index, &course, error);
    if (status == PCCTP_OK)
        status = write_leg(exporter, error);
    exporter->leg = (LegRequest){0};
    free(course.waypoints.items);
    text_free(&steps);
    text_free(&if_blocked);
    return status;
}

Status export_legs(const Mission *mission, OutputFolder *folder, Text *guide, Error *error) {
    Exporter exporter = {mission, folder, .guide = guide};
    Status status = exporter_open(&exporter, error);
    for (int i = 0; status == PCCTP_OK && i < mission->plan->listed_legs; i++)
        status = write_listed_leg(&exporter, i, error);
    exporter_close(&exporter);
    return status;
}

void describe_autopilot(const Mission *mission, Text *out) {
    text_format(out,
                "ArduPilot takes neither the arrival radius nor the speed from these files: set "
                "WP_RADIUS to %g and WP_SPEED to %g.\n",
                mission->boat->arrival_radius_m, mission->boat->speed_m_s);
}

void describe_loading(const Mission *mission, Text *out) {
    text_add(out, "Load the legs from " STATION_FOLDER "/, where a file's name says at which "
                  "waypoint its attempt begins. " LEGS_FOLDER "/ is for GPS units and scripts.\n");
    describe_autopilot(mission, out);
}
