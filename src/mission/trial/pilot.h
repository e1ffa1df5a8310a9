/* The software on the boat. It is given sensor readings and the policy, and never the world. */
#pragma once

#include "mission/executor/executor.h"
#include "mission/trial/dynamic_window.h"
#include "mission/trial/filter.h"

typedef struct {
    pcctp_executor *executor;
    Filter filter;
    Obstacles obstacles;
    CostMap map;
    Velocity command;
    double confirm_s;
} Pilot;

/* One frame: looks, tells the executor where the filter puts the boat, and sets `command`. */
Status pilot_steer(Pilot *pilot, double time_s, const Cloud *cloud, Error *error);

/* The stretch of the executor's path that the boat is on. False once the mission is finished. */
bool pilot_segment(const Pilot *pilot, Point *from, Point *to);
