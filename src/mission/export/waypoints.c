#include "mission/export/waypoints.h"

#include "base/escape.h"
#include "json/json.h"

/* MAVLink's numbers. */
enum {
    MAV_AUTOPILOT_ARDUPILOTMEGA = 3,
    MAV_CMD_NAV_WAYPOINT = 16,
    MAV_FRAME_GLOBAL = 0,
    MAV_FRAME_GLOBAL_RELATIVE_ALT = 3,
    MAV_TYPE_SURFACE_BOAT = 11,
};

/* Eight decimals of a degree are about a millimetre. */
#define DEGREES "%.8f"

void waypoints_format_qgc_plan(const WaypointList *list, Text *out) {
    text_add(out,
             "{\"fileType\": \"Plan\", \"version\": 1, \"groundStation\": \"QGroundControl\",\n"
             " \"description\": ");
    json_add_string(out, list->description);
    text_format(out,
                ",\n \"title\": \"%s\",\n"
                " \"geoFence\": {\"version\": 2, \"circles\": [], \"polygons\": []},\n"
                " \"rallyPoints\": {\"version\": 2, \"points\": []},\n"
                " \"mission\": {\"version\": 2, \"vehicleType\": %d, \"firmwareType\": %d,\n"
                "  \"cruiseSpeed\": %g, \"hoverSpeed\": %g,\n"
                "  \"plannedHomePosition\": [" DEGREES ", " DEGREES ", 0],\n"
                "  \"items\": [",
                list->title, MAV_TYPE_SURFACE_BOAT, MAV_AUTOPILOT_ARDUPILOTMEGA,
                list->boat->speed_m_s, list->boat->speed_m_s, list->home.y, list->home.x);
    for (int i = 0; i < list->count; i++)
        text_format(out,
                    "%s\n   {\"type\": \"SimpleItem\", \"command\": %d, \"frame\": %d, "
                    "\"autoContinue\": true, \"doJumpId\": %d, "
                    "\"params\": [0, %g, 0, 0, " DEGREES ", " DEGREES ", 0]}",
                    i > 0 ? "," : "", MAV_CMD_NAV_WAYPOINT, MAV_FRAME_GLOBAL_RELATIVE_ALT, i + 1,
                    list->boat->arrival_radius_m, list->points[i].lon_lat.y,
                    list->points[i].lon_lat.x);
    text_add(out, "]}}\n");
}

static void add_wpl_row(int row, double radius_m, Point lon_lat, Text *out) {
    text_format(out, "%d\t%d\t%d\t%d\t0\t%g\t0\t0\t" DEGREES "\t" DEGREES "\t0\t1\n", row, row == 0,
                row == 0 ? MAV_FRAME_GLOBAL : MAV_FRAME_GLOBAL_RELATIVE_ALT, MAV_CMD_NAV_WAYPOINT,
                radius_m, lon_lat.y, lon_lat.x);
}

/* An autopilot overwrites row 0 with its own home, so the route starts at row 1. */
void waypoints_format_wpl(const WaypointList *list, Text *out) {
    text_add(out, "QGC WPL 110\n");
    add_wpl_row(0, 0, list->home, out);
    for (int i = 0; i < list->count; i++)
        add_wpl_row(i + 1, list->boat->arrival_radius_m, list->points[i].lon_lat, out);
}

static void add_gpx_point(const RoutePoint *point, Text *out) {
    text_format(out, "<rtept lat=\"" DEGREES "\" lon=\"" DEGREES "\">", point->lon_lat.y,
                point->lon_lat.x);
    if (point->site) {
        text_add(out, "<name>");
        escape_html(out, point->site);
        text_add(out, "</name>");
    }
    if (point->edge_ahead)
        text_format(out, point->site ? "<cmt>%s begins</cmt>" : "<name>%s begins</name>",
                    point->edge_ahead);
    text_add(out, "</rtept>\n");
}

void waypoints_format_gpx(const WaypointList *list, Text *out) {
    text_format(out,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<gpx version=\"1.1\" creator=\"pcctp\" "
                "xmlns=\"http://www.topografix.com/GPX/1/1\">\n<rte>\n<name>%s</name>\n<desc>",
                list->title);
    escape_html(out, list->description);
    text_add(out, "</desc>\n");
    for (int i = 0; i < list->count; i++)
        add_gpx_point(&list->points[i], out);
    text_add(out, "</rte>\n</gpx>\n");
}
