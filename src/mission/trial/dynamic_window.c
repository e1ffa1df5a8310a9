#include "mission/trial/dynamic_window.h"

#include "mission/plane.h"

enum { SPEEDS = 5, TURNS = 9, ARC_POINTS = 6 };

static const double arc_s = 3;
static const double aim_margin_m = HULL_RADIUS_M + 1.6;
static const double arc_margin_m = HULL_RADIUS_M + 1.1;

/* An arc scores up to 1 for progress. These are its losses for each radian that it leaves between
 * the bow and the aim, and for touching an obstacle. */
static const double heading_weight = 0.8, nearness_weight = 1;

typedef struct {
    const CostMap *map;
    Pose pose;
    Point towards;          /* the direction of the aim */
    double bearing_rad;     /* of the aim, from the bow */
    double cruise_m_s;      /* 0 if the boat is to stay where it is */
    double least_allowed_m; /* of clearance */
} Situation;

/* Where a boat at 1 m/s would be, from where it is now. */
static void trace_arc(Point ahead, double turn_rad_s, Point *arc) {
    double step_s = arc_s / ARC_POINTS;
    Point turn = unit_at_angle(turn_rad_s * step_s), at = {0, 0};
    for (int i = 0; i < ARC_POINTS; i++) {
        ahead = point_turned(ahead, turn);
        arc[i] = at = point_along(at, ahead, step_s);
    }
}

static double score(const Situation *now, Velocity velocity, const Point *arc) {
    double clearance_m = COST_MAP_REACH_M;
    for (int i = 0; !now->map->empty && i < ARC_POINTS; i++) {
        Point point = point_along(now->pose.position, arc[i], velocity.speed_m_s);
        double here_m = cost_map_clearance_m(now->map, point);
        clearance_m = here_m < clearance_m ? here_m : clearance_m;
    }
    double heading_loss = heading_weight * fabs(now->bearing_rad - velocity.turn_rad_s * arc_s / 2);
    /* If every arc is unsafe, brake hardest. */
    if (clearance_m < now->least_allowed_m || now->cruise_m_s == 0)
        return -100 - 100 * velocity.speed_m_s - heading_loss;
    double progress = velocity.speed_m_s * point_dot(arc[ARC_POINTS - 1], now->towards) /
                      (now->cruise_m_s * arc_s);
    double nearness = 1 - clearance_m / COST_MAP_REACH_M;
    return progress - heading_loss - nearness_weight * nearness * nearness;
}

static double sample(double low, double high, int index, int count) {
    return low + (high - low) * index / (count - 1);
}

Velocity dynamic_window_steer(const CostMap *map, Pose pose, Velocity last, Point goal,
                              double cruise_m_s) {
    Point aim = cost_map_aim(map, pose.position, goal, aim_margin_m);
    /* With nowhere nearer to go, wait and keep the camera on the goal: the way may clear. */
    bool waits = point_distance(aim, goal) > 0 && point_distance(aim, pose.position) == 0;
    Point ahead = unit_at_angle(pose.heading_rad);
    Point towards = unit_towards(pose.position, waits ? goal : aim);
    Point seen = point_turned_back(towards, ahead);
    Situation now = {map,
                     pose,
                     towards,
                     atan2(seen.y, seen.x),
                     waits ? 0 : cruise_m_s,
                     fmin(arc_margin_m, cost_map_clearance_m(map, pose.position))};

    double speed_change = MOST_ACCELERATION_M_S2 * FRAME_S;
    double turn_change = MOST_TURN_ACCELERATION_RAD_S2 * FRAME_S;
    Velocity low = {fmax(last.speed_m_s - speed_change, 0),
                    fmax(last.turn_rad_s - turn_change, -MOST_TURN_RAD_S)};
    Velocity high = {fmin(last.speed_m_s + speed_change, cruise_m_s),
                     fmin(last.turn_rad_s + turn_change, MOST_TURN_RAD_S)};
    Velocity best = low;
    double best_score = -INFINITY;
    for (int i = 0; i < TURNS; i++) {
        Velocity tried = {.turn_rad_s = sample(low.turn_rad_s, high.turn_rad_s, i, TURNS)};
        Point arc[ARC_POINTS];
        trace_arc(ahead, tried.turn_rad_s, arc);
        for (int j = 0; j < SPEEDS; j++) {
            tried.speed_m_s = sample(low.speed_m_s, high.speed_m_s, j, SPEEDS);
            double tried_score = score(&now, tried, arc);
            if (tried_score > best_score) {
                best_score = tried_score;
                best = tried;
            }
        }
    }
    return best;
}
