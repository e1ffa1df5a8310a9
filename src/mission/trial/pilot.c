#include "mission/trial/pilot.h"

#include "mission/plane.h"

static const double look_ahead_m = 10;

bool pilot_segment(const Pilot *pilot, Point *from, Point *to) {
    int count;
    const pcctp_position *path = pcctp_executor_path(pilot->executor, &count);
    if (count == 0)
        return false;
    *from = (Point){path[0].east_m, path[0].north_m};
    *to = (Point){path[1].east_m, path[1].north_m};
    return true;
}

/* A point on the segment, ahead of the boat and within the cost map. It may lie a little past the
 * end, so that a rock on a waypoint is passed and not waited at. */
static Point local_goal(Point boat, Point from, Point to, double overshoot_m) {
    Point ahead = unit_towards(from, to);
    double along_m = point_dot(point_minus(boat, from), ahead) + look_ahead_m;
    Point goal =
        point_along(from, ahead, clamp(along_m, 0, point_distance(from, to) + overshoot_m));
    double distance_m = fmin(point_distance(boat, goal), COST_MAP_SIDE_M / 2.0 - 1);
    return point_along(boat, unit_towards(boat, goal), distance_m);
}

Status pilot_steer(Pilot *pilot, double time_s, const Cloud *cloud, Error *error) {
    Pose pose = filter_pose(&pilot->filter);
    pcctp_position position = {pose.position.x, pose.position.y};
    TRY(pcctp_executor_update(pilot->executor, time_s, position, error));
    obstacles_update(&pilot->obstacles, cloud, pose, pilot->confirm_s);
    cost_map_update(&pilot->map, &pilot->obstacles, pose.position);
    const ExecutorOptions *boat = &pilot->executor->options;
    Point from, to;
    if (pilot_segment(pilot, &from, &to)) {
        Point goal = local_goal(pose.position, from, to, boat->arrival_radius_m / 2);
        pilot->command =
            dynamic_window_steer(&pilot->map, pose, pilot->command, goal, boat->speed_m_s);
    }
    return PCCTP_OK;
}
