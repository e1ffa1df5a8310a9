/* A line of waypoints in the formats that ground stations and GPS units load. */
#pragma once

#include "base/point.h"
#include "base/text.h"
#include "mission/executor/options.h"

typedef struct {
    Point lon_lat;
    const char *site;       /* its name, or NULL */
    const char *edge_ahead; /* the label of an uncertain edge that begins here, or NULL */
} RoutePoint;

typedef struct {
    const char *title; /* our own words: it is written without escaping */
    const char *description;
    Point home; /* longitude and latitude */
    const RoutePoint *points;
    int count;
    const ExecutorOptions *boat;
} WaypointList;

void waypoints_format_qgc_plan(const WaypointList *list, Text *out);
void waypoints_format_wpl(const WaypointList *list, Text *out);
void waypoints_format_gpx(const WaypointList *list, Text *out);
