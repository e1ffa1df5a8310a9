#include "mission/trial/boat.h"

#include "mission/plane.h"

static const double gps_wander_time_s = 60;

static Point scatter(Random *random, Point centre, double deviation) {
    centre.x += deviation * random_normal(random);
    centre.y += deviation * random_normal(random);
    return centre;
}

Boat boat_launch(Pose pose, const TrialOptions *options, uint64_t seed) {
    Boat boat = {.pose = pose, .options = options, .noise = {seed}};
    boat.gyro_bias_rad_s = radians(options->gyro_noise_deg_s) * random_normal(&boat.noise);
    boat.gps_wander_m = scatter(&boat.noise, (Point){0, 0}, options->gps_wander_m);
    return boat;
}

static double approach(double value, double wanted, double most_change) {
    return value + clamp(wanted - value, -most_change, most_change);
}

/* The velocity that is left after striking something: the least deflection that draws no nearer. */
static Point scrape(const World *world, Point position, Point velocity) {
    double clearance_m = world_clearance_m(world, position);
    for (int degrees = 20; degrees < 90; degrees += 20) {
        for (int side = -1; side <= 1; side += 2) {
            Point unit = unit_at_angle(radians(side * degrees));
            Point left = point_along((Point){0, 0}, point_turned(velocity, unit), unit.x);
            if (world_clearance_m(world, point_along(position, left, TICK_S)) >= clearance_m)
                return left;
        }
    }
    return (Point){0, 0};
}

/* Looks in steps shorter than the hull, or a fast boat would jump over rocks. */
static bool would_strike(const World *world, Point position, Point velocity) {
    int steps = 1 + (int)(sqrt(point_dot(velocity, velocity)) * TICK_S / HULL_RADIUS_M);
    for (int i = 1; i <= steps; i++) {
        double clearance_m =
            world_clearance_m(world, point_along(position, velocity, TICK_S * i / steps));
        if (clearance_m < HULL_RADIUS_M && clearance_m < world_clearance_m(world, position))
            return true;
    }
    return false;
}

bool boat_move(Boat *boat, const World *world, Velocity command, double headwind) {
    Velocity *own = &boat->through_water;
    own->speed_m_s = approach(own->speed_m_s, command.speed_m_s * (1 - headwind),
                              MOST_ACCELERATION_M_S2 * TICK_S);
    own->turn_rad_s =
        approach(own->turn_rad_s, command.turn_rad_s, MOST_TURN_ACCELERATION_RAD_S2 * TICK_S);
    Pose *pose = &boat->pose;
    pose->heading_rad = wrap_angle(pose->heading_rad + own->turn_rad_s * TICK_S);
    Point velocity =
        point_along(world->current_m_s, unit_at_angle(pose->heading_rad), own->speed_m_s);
    bool struck = would_strike(world, pose->position, velocity);
    if (struck)
        velocity = scrape(world, pose->position, velocity);
    pose->position = point_along(pose->position, velocity, TICK_S);
    boat->acceleration_m_s2 =
        point_along((Point){0, 0}, point_minus(velocity, boat->over_ground_m_s), 1 / TICK_S);
    boat->over_ground_m_s = velocity;
    return struck;
}

ImuReading boat_read_imu(Boat *boat) {
    Point felt = point_turned_back(boat->acceleration_m_s2, unit_at_angle(boat->pose.heading_rad));
    felt = scatter(&boat->noise, felt, boat->options->accelerometer_noise_m_s2);
    double gyro_error_rad_s = boat->gyro_bias_rad_s + radians(boat->options->gyro_noise_deg_s) *
                                                          random_normal(&boat->noise);
    return (ImuReading){felt.x, felt.y, boat->through_water.turn_rad_s + gyro_error_rad_s};
}

double boat_read_compass(Boat *boat) {
    return wrap_angle(boat->pose.heading_rad +
                      radians(boat->options->compass_noise_deg) * random_normal(&boat->noise));
}

Point boat_read_gps(Boat *boat) {
    double kept = exp(-TICKS_PER_FIX * TICK_S / gps_wander_time_s);
    boat->gps_wander_m = scatter(&boat->noise, point_along((Point){0, 0}, boat->gps_wander_m, kept),
                                 boat->options->gps_wander_m * sqrt(1 - kept * kept));
    return scatter(&boat->noise, point_along(boat->pose.position, boat->gps_wander_m, 1),
                   boat->options->gps_noise_m);
}
