/* The parts of the simulated boat's software, each by itself. */
#include "support/testing.h"

#include "mission/plane.h"
#include "mission/trial/boat.h"
#include "mission/trial/dynamic_window.h"
#include "mission/trial/filter.h"

static const Pose facing_east = {{0.5, 0.5}, 0};
enum { FRAMES_IN_TWO_SECONDS = 5 }; /* at 0, 0.5, 1, 1.5 and 2 s */

static Cloud cluster(Point at, double height_m, int count) {
    Cloud cloud = {.count = count};
    for (int i = 0; i < count; i++)
        cloud.points[i] = (StereoPoint){{at.x, at.y + 0.1 * i}, height_m};
    return cloud;
}

static int confirmed_after(Obstacles *obstacles, Cloud cloud, Pose pose, int frames) {
    for (int i = 0; i < frames; i++)
        obstacles_update(obstacles, &cloud, pose, 2);
    int count = 0;
    for (int i = 0; i < obstacles->count; i++)
        count += obstacles->items[i].confirmed;
    return count;
}

static void an_obstacle_is_added_and_dropped_only_after_two_seconds(void **state) {
    (void)state;
    Obstacles obstacles = {0};
    Cloud rock = cluster((Point){8, 0}, 0.5, 4), nothing = {0};
    assert_int_equal(confirmed_after(&obstacles, rock, facing_east, FRAMES_IN_TWO_SECONDS - 1), 0);
    assert_int_equal(confirmed_after(&obstacles, nothing, facing_east, 1), 0);
    assert_int_equal(confirmed_after(&obstacles, rock, facing_east, FRAMES_IN_TWO_SECONDS - 1), 0);
    assert_int_equal(confirmed_after(&obstacles, rock, facing_east, 1), 1);
    assert_near(obstacles.items[0].position.x, 8.5, 1e-9);

    int almost = FRAMES_IN_TWO_SECONDS - 1;
    assert_int_equal(confirmed_after(&obstacles, nothing, facing_east, almost), 1);
    assert_int_equal(confirmed_after(&obstacles, rock, facing_east, 1), 1);
    assert_int_equal(confirmed_after(&obstacles, nothing, facing_east, almost), 1);
    assert_int_equal(confirmed_after(&obstacles, nothing, facing_east, 1), 0);
}

static void an_obstacle_out_of_view_is_kept_until_it_leaves_the_map(void **state) {
    (void)state;
    Obstacles obstacles = {0};
    Cloud nothing = {0};
    assert_int_equal(confirmed_after(&obstacles, cluster((Point){8, 0}, 0.5, 4), facing_east, 5),
                     1);
    assert_int_equal(confirmed_after(&obstacles, nothing, (Pose){{23, 0}, 0}, 100), 1);
    assert_int_equal(confirmed_after(&obstacles, nothing, (Pose){{24, 0}, 0}, 1), 0);
}

static void waves_and_lone_points_are_not_obstacles(void **state) {
    (void)state;
    Obstacles obstacles = {0};
    assert_int_equal(confirmed_after(&obstacles, cluster((Point){8, 0}, 0.1, 9), facing_east, 20),
                     0);
    Cloud scattered = {{{{4, 0}, 1}, {{6, 0}, 1}, {{8, 0}, 1}, {{8, 0.5}, 1}}, 4};
    assert_int_equal(confirmed_after(&obstacles, scattered, facing_east, 20), 0);
}

static Obstacles wall(double x, int south, int north) {
    Obstacles obstacles = {0};
    for (int y = south; y <= north; y++)
        obstacles.items[obstacles.count++] = (Obstacle){{x, y}, .confirmed = true};
    return obstacles;
}

static void the_cost_map_rolls_with_the_boat(void **state) {
    (void)state;
    Obstacles rock = wall(10, 0, 0);
    CostMap map;
    cost_map_update(&map, &rock, (Point){0, 0});
    assert_near(cost_map_clearance_m(&map, (Point){8, 0}), 2, 1e-6);
    assert_near(cost_map_clearance_m(&map, (Point){11, 1}), M_SQRT2, 1e-6);
    assert_near(cost_map_clearance_m(&map, (Point){5, 0}), COST_MAP_REACH_M, 1e-6);
    cost_map_update(&map, &rock, (Point){-10, 0});
    assert_near(cost_map_clearance_m(&map, (Point){8, 0}), COST_MAP_REACH_M, 1e-6);
}

/* Steers an ideal boat for a minute. Returns how near it came to the goal. */
static double approach_m(const Obstacles *obstacles, Point goal, double *least_clearance_m) {
    Pose pose = {{0, 0}, 0};
    Velocity velocity = {0};
    CostMap map;
    double nearest_m = INFINITY;
    *least_clearance_m = INFINITY;
    for (int frame = 0; frame < 120; frame++) {
        cost_map_update(&map, obstacles, pose.position);
        Velocity next = dynamic_window_steer(&map, pose, velocity, goal, 1);
        require(fabs(next.speed_m_s - velocity.speed_m_s) <= MOST_ACCELERATION_M_S2 * FRAME_S);
        require(next.speed_m_s <= 1 && fabs(next.turn_rad_s) <= MOST_TURN_RAD_S + 1e-12);
        velocity = next;
        pose.heading_rad += velocity.turn_rad_s * FRAME_S;
        pose.position = point_along(pose.position, unit_at_angle(pose.heading_rad),
                                    velocity.speed_m_s * FRAME_S);
        nearest_m = fmin(nearest_m, point_distance(pose.position, goal));
        for (int i = 0; i < obstacles->count; i++)
            *least_clearance_m = fmin(*least_clearance_m,
                                      point_distance(pose.position, obstacles->items[i].position));
    }
    return nearest_m;
}

static void the_local_planner_goes_round_what_it_can_and_stops_at_the_rest(void **state) {
    (void)state;
    double clearance_m;
    Obstacles none = {0}, short_wall = wall(6, -4, 4), long_wall = wall(6, -40, 40);
    require(approach_m(&none, (Point){-12, 0}, &clearance_m) < 1);
    require(approach_m(&short_wall, (Point){12, 0}, &clearance_m) < 1);
    require(clearance_m > HULL_RADIUS_M);
    require(approach_m(&long_wall, (Point){12, 0}, &clearance_m) > 6);
    assert_near(clearance_m, 3, 0.5); /* the first whole cell outside its margin */
}

/* With white noise alone the filter's model is exact, so its errors must match its covariance. */
static void the_filter_beats_the_gps_and_knows_its_own_error(void **state) {
    (void)state;
    uint8_t water = 0;
    Shore sea = {{1, 1, -1e5, 1e5, 2e5, 0}, &water};
    World world = {.shore = &sea, .current_m_s = {0.03, 0.04}};
    TrialOptions sensors = {.gps_noise_m = 1.5,
                            .gyro_noise_deg_s = 0.5,
                            .compass_noise_deg = 5,
                            .accelerometer_noise_m_s2 = 0.05};
    Boat boat = boat_launch(facing_east, &sensors, 7);
    Filter filter = filter_start(boat_read_gps(&boat), 0, &sensors);
    double gps_squares = 0, squares = 0, claimed = 0;
    for (int tick = 1; tick <= 40000; tick++) {
        require(!boat_move(&boat, &world, (Velocity){1, 0.3 * sin(tick / 100.0)}, 0));
        filter_predict(&filter, boat_read_imu(&boat));
        if (tick % TICKS_PER_FIX != 0)
            continue;
        Point fix = boat_read_gps(&boat);
        filter_correct(&filter, fix, boat_read_compass(&boat));
        gps_squares += point_distance_squared(fix, boat.pose.position);
        squares += point_distance_squared(filter_pose(&filter).position, boat.pose.position);
        claimed += filter.covariance[EAST][EAST] + filter.covariance[NORTH][NORTH];
    }
    require(squares < gps_squares / 4);
    assert_near(squares / claimed, 1, 0.15);
    assert_near(filter.state[GYRO_BIAS], boat.gyro_bias_rad_s, radians(0.02));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_obstacle_is_added_and_dropped_only_after_two_seconds),
        cmocka_unit_test(an_obstacle_out_of_view_is_kept_until_it_leaves_the_map),
        cmocka_unit_test(waves_and_lone_points_are_not_obstacles),
        cmocka_unit_test(the_cost_map_rolls_with_the_boat),
        cmocka_unit_test(the_local_planner_goes_round_what_it_can_and_stops_at_the_rest),
        cmocka_unit_test(the_filter_beats_the_gps_and_knows_its_own_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
