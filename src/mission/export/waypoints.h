/* A line of waypoints in the formats that ground stations and GPS units load. */
#pragma once

#include "base/point.h"
#include "base/text.h"
#include "mission/executor/options.h"

/* Positions are longitude and latitude. */
typedef struct {
    const char *title; /* our own words: it is written without escaping */
    const char *description;
    Point home;
    const Point *points;
    const char *const *names; /* for each point: a site's name, or NULL */
    int count;
    const ExecutorOptions *boat;
} WaypointList;

void waypoints_format_qgc_plan(const WaypointList *list, Text *out);
void waypoints_format_wpl(const WaypointList *list, Text *out);
void waypoints_format_gpx(const WaypointList *list, Text *out);
