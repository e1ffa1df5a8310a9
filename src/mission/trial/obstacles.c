#include "mission/trial/obstacles.h"

#include "mission/plane.h"
#include "mission/trial/cost_map.h"

static const double least_height_m = 0.2;
static const double link_m = 1;  /* between neighbours in a cluster */
static const double match_m = 1; /* between an obstacle and the points that show it */
enum { LEAST_NEIGHBOURS = 2 };

/* Keeps the core points of a density clustering: those above the water with enough neighbours. */
static int clustered_points(const Cloud *cloud, Pose pose, Point *kept) {
    Point raised[CLOUD_MOST_POINTS];
    int raised_count = 0, count = 0;
    for (int i = 0; i < cloud->count; i++)
        if (cloud->points[i].height_m >= least_height_m)
            raised[raised_count++] = cloud->points[i].at;
    if (raised_count <= LEAST_NEIGHBOURS)
        return 0;
    Point ahead = unit_at_angle(pose.heading_rad);
    for (int i = 0; i < raised_count; i++) {
        int neighbours = 0;
        /* Neighbours tend to be next to each other in the cloud, so start the search close by. */
        for (int step = 0, j = i < 2 ? 0 : i - 2; step < raised_count; step++, j++) {
            j = j == raised_count ? 0 : j;
            neighbours += j != i && point_distance_squared(raised[i], raised[j]) <= link_m * link_m;
            if (neighbours == LEAST_NEIGHBOURS) {
                kept[count++] = point_along(pose.position, point_turned(raised[i], ahead), 1);
                break;
            }
        }
    }
    return count;
}

/* Marks the points that show the obstacle, and draws it towards the nearest. */
static bool match(Obstacle *obstacle, const Point *points, int count, bool *matched) {
    double least = match_m * match_m;
    int nearest = -1;
    for (int i = 0; i < count; i++) {
        double squared = point_distance_squared(points[i], obstacle->position);
        if (squared > match_m * match_m)
            continue;
        matched[i] = true;
        if (squared <= least) {
            least = squared;
            nearest = i;
        }
    }
    if (nearest >= 0)
        obstacle->position =
            point_along(obstacle->position, point_minus(points[nearest], obstacle->position), 0.5);
    return nearest >= 0;
}

/* Well inside the view, where not seeing it means something. */
static bool is_in_view(Point seen) {
    return fabs(seen.y) + match_m < seen.x * tan(CAMERA_HALF_ANGLE_RAD) &&
           sqrt(point_dot(seen, seen)) + match_m < CAMERA_RANGE_M;
}

/* False if the obstacle is to be dropped. */
static bool follow(Obstacle *obstacle, bool seen, bool in_view, double confirm_s) {
    if (obstacle->confirmed) {
        obstacle->streak = !seen && in_view ? obstacle->streak + 1 : 0;
        return (obstacle->streak - 1) * FRAME_S < confirm_s;
    }
    if (obstacle->streak++ * FRAME_S >= confirm_s)
        *obstacle = (Obstacle){obstacle->position, .confirmed = true};
    return seen;
}

void obstacles_update(Obstacles *obstacles, const Cloud *cloud, Pose pose, double confirm_s) {
    Point points[CLOUD_MOST_POINTS];
    int count = clustered_points(cloud, pose, points), kept = 0;
    if (count == 0 && obstacles->count == 0)
        return;
    bool matched[CLOUD_MOST_POINTS] = {0};
    Point ahead = unit_at_angle(pose.heading_rad);
    for (int i = 0; i < obstacles->count; i++) {
        Obstacle obstacle = obstacles->items[i];
        Point offset = point_minus(obstacle.position, pose.position);
        if (fabs(offset.x) > COST_MAP_SIDE_M / 2.0 || fabs(offset.y) > COST_MAP_SIDE_M / 2.0)
            continue;
        bool seen = match(&obstacle, points, count, matched);
        if (follow(&obstacle, seen, is_in_view(point_turned_back(offset, ahead)), confirm_s))
            obstacles->items[kept++] = obstacle;
    }
    for (int i = 0; i < count && kept < MOST_OBSTACLES; i++) {
        if (matched[i])
            continue;
        Obstacle obstacle = {.position = points[i]};
        follow(&obstacle, match(&obstacle, points, count, matched), true, confirm_s);
        obstacles->items[kept++] = obstacle;
    }
    obstacles->count = kept;
}
