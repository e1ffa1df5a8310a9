#include "mission/trial/stereo.h"

#include "mission/plane.h"

enum { RAYS = 37, POINTS_PER_HIT = 3, WAVE_POINTS = 4, GLARE_POINTS = 5 };
_Static_assert((RAYS * POINTS_PER_HIT) + WAVE_POINTS + GLARE_POINTS <= CLOUD_MOST_POINTS,
               "a frame must fit in a Cloud");

static const double tallest_point_m = 1;
static const double wave_height_m = 0.08; /* a standard deviation */

static void shorten_to_rock(const Rock *rock, Point eye, const Point *rays, double *ranges_m) {
    Point offset = point_minus(rock->centre, eye);
    double beyond = point_dot(offset, offset) - rock->radius_m * rock->radius_m;
    for (int i = 0; i < RAYS; i++) {
        double along_m = point_dot(offset, rays[i]), inside = along_m * along_m - beyond;
        if (along_m > 0 && inside >= 0)
            ranges_m[i] = fmin(ranges_m[i], along_m - sqrt(inside));
    }
}

/* Steps along the ray by the clearance, which is about as far as is sure to be water. */
static double range_to_shore_m(const Shore *shore, Point eye, Point ray, double most_m) {
    double range_m = 0;
    while (range_m < most_m) {
        double clearance_m = shore_clearance_m(shore, point_along(eye, ray, range_m));
        if (clearance_m < 0.1)
            return range_m;
        range_m += clearance_m + 0.1;
    }
    return most_m;
}

static void cast_rays(const World *world, Pose pose, Point *rays, double *ranges_m) {
    Point between = unit_at_angle(2 * CAMERA_HALF_ANGLE_RAD / (RAYS - 1));
    rays[0] = unit_at_angle(pose.heading_rad - CAMERA_HALF_ANGLE_RAD);
    for (int i = 1; i < RAYS; i++)
        rays[i] = point_turned(rays[i - 1], between);
    for (int i = 0; i < RAYS; i++)
        ranges_m[i] = CAMERA_RANGE_M;
    for (int i = 0; i < world->near.count; i++) {
        const Rock *rock = &world->near.items[i];
        if (point_distance(rock->centre, pose.position) < CAMERA_RANGE_M + rock->radius_m)
            shorten_to_rock(rock, pose.position, rays, ranges_m);
    }
    if (shore_is_near(world->shore, pose.position, CAMERA_RANGE_M))
        for (int i = 0; i < RAYS; i++)
            ranges_m[i] = range_to_shore_m(world->shore, pose.position, rays[i], ranges_m[i]);
}

static Point somewhere_in_view(Random *noise) {
    double ahead_m = random_between(noise, 2, CAMERA_RANGE_M / M_SQRT2);
    return (Point){ahead_m, ahead_m * random_between(noise, -1, 1)};
}

void stereo_capture(const World *world, Pose pose, const TrialOptions *options, Random *noise,
                    Cloud *cloud) {
    Point rays[RAYS], ahead = unit_at_angle(pose.heading_rad);
    double ranges_m[RAYS];
    cast_rays(world, pose, rays, ranges_m);
    cloud->count = 0;
    for (int i = 0; i < RAYS; i++) {
        double deviation_m = options->stereo_noise_m * ranges_m[i] * ranges_m[i] / 100;
        for (int j = 0; ranges_m[i] < CAMERA_RANGE_M && j < POINTS_PER_HIT; j++) {
            double range_m = ranges_m[i] + deviation_m * random_normal(noise);
            Point at = point_along((Point){0, 0}, point_turned_back(rays[i], ahead), range_m);
            cloud->points[cloud->count++] =
                (StereoPoint){at, random_between(noise, 0, tallest_point_m)};
        }
    }
    for (int i = 0; i < WAVE_POINTS; i++) {
        Point at = somewhere_in_view(noise);
        cloud->points[cloud->count++] = (StereoPoint){at, wave_height_m * random_normal(noise)};
    }
    if (random_unit(noise) < options->glare_per_minute * FRAME_S / 60) {
        Point glare = somewhere_in_view(noise);
        for (int i = 0; i < GLARE_POINTS; i++)
            cloud->points[cloud->count++] = (StereoPoint){
                {glare.x, glare.y + 0.1 * i}, random_between(noise, 0, tallest_point_m)};
    }
}
