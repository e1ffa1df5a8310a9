/* The Dynamic Window local planner (Fox, Burgard and Thrun 1997). */
#pragma once

#include "mission/trial/cost_map.h"

/* Of the velocities that the boat can reach from `last` within a frame, the one whose arc best
 * heads for `goal` and keeps clear of the map's obstacles. */
Velocity dynamic_window_steer(const CostMap *map, Pose pose, Velocity last, Point goal,
                              double cruise_m_s);
